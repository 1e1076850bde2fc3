import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { LocalChainError } from "../../local/errors";

export const HOST = "127.0.0.1";

/** Listens on loopback alone, and gives the origin. */
export async function listen(server: Server, port: number): Promise<string> {
  await once(server.listen(port, HOST), "listening").catch((error: unknown) => {
    const { code = "no cause" } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is taken" : `cannot be opened (${code})`;
    throw new LocalChainError("PORT_UNAVAILABLE", `Port ${port} of ${HOST} ${cause}: choose another with --port.`);
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}`;
}
