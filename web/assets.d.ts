// What the web build makes of an imported file.
declare module "*.css";

declare module "*.wasm" {
  const url: string;
  export default url;
}
