import { WebSocket } from "ws";
import type { RemoteProver } from "../ports";
import { MAX_FRAME_BYTES } from "./cipher";
import { remoteProver as portableProver, type RemoteProverOptions } from "./prover";

/** The server is a stranger until it has attested, so it gets no more of this process's memory than one frame. */
class BoundedSocket extends WebSocket {
  constructor(url: string) {
    super(url, { maxPayload: MAX_FRAME_BYTES, perMessageDeflate: false });
  }
}

/** The `remoteProver` of `passroot/holder`, with a WebSocket, which Node 20 lacks. */
export const remoteProver = (options: RemoteProverOptions): RemoteProver =>
  portableProver({ WebSocket: BoundedSocket, ...options });
