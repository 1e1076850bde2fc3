import { encode } from "uqr";
import { RequestError } from "./errors";

/** What the largest code holds, at the lowest level of error correction. */
const MAX_QR_BYTES = 2953;
/** The blank margin that the standard demands, in modules. */
const QUIET_ZONE = 4;

/** A link's QR code as an SVG document, black on white, which fills the width that it is given. */
export function linkToQrSvg(link: string): string {
  if (new TextEncoder().encode(link).length > MAX_QR_BYTES) {
    throw new RequestError("INVALID_LINK", `A QR code holds at most ${MAX_QR_BYTES} bytes.`);
  }
  const { size, data } = encode(link, { ecc: "L", boostEcc: true, border: QUIET_ZONE });
  // One rectangle for each run of dark modules: the library's own drawing has one for each module.
  const runs = data.flatMap((row, y) =>
    Array.from(
      row.map(Number).join("").matchAll(/1+/g),
      ({ index, 0: { length } }) => `M${index} ${y}h${length}v1h-${length}z`,
    ),
  );
  const root = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size} ${size}" shape-rendering="crispEdges"`;
  return `<svg ${root}><path fill="#fff" d="M0 0h${size}v${size}H0z"/><path fill="#000" d="${runs.join("")}"/></svg>`;
}
