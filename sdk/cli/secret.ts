/** Takes a secret out of the environment, so that no child process inherits it. */
export function takeSecret(name: string): string | undefined {
  const value = process.env[name];
  Reflect.deleteProperty(process.env, name);
  return value === "" ? undefined : value;
}
