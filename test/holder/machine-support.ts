import { expect } from "chai";
import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import type { ProvingFlow, ProvingSnapshot, ProvingState } from "../../sdk/holder/machine/snapshot";

export const WORKING_STATES = [
  "idle",
  "parsing_id_document",
  "fetching_data",
  "validating_document",
  "init_tee_connexion",
  "ready_to_prove",
  "proving",
  "post_proving",
] as const;

export const isEnd = (state: ProvingState) => !(WORKING_STATES as readonly string[]).includes(state);

/** The first snapshot that meets the condition. It rejects if the flow ends without one. */
export function when(flow: ProvingFlow, holds: (snapshot: ProvingSnapshot) => unknown): Promise<ProvingSnapshot> {
  return new Promise((resolve, reject) => {
    flow.subscribe((snapshot) => {
      if (holds(snapshot)) resolve(snapshot);
      else if (isEnd(snapshot.state)) reject(new Error(`${snapshot.state}: ${snapshot.error_code} ${snapshot.reason}`));
    });
  });
}

export const reaches = (flow: ProvingFlow, state: ProvingState) => when(flow, (snapshot) => snapshot.state === state);

/** Confirms once the review is shown, and waits for this end. */
export async function confirmed(flow: ProvingFlow, end: ProvingState = "completed") {
  await reaches(flow, "ready_to_prove");
  flow.confirm();
  return reaches(flow, end);
}

export function expectEnd(snapshot: ProvingSnapshot, code: string, answer: "DECLINED" | "FAILED") {
  expect(snapshot.error_code, snapshot.reason).to.equal(code);
  expect(snapshot.result).to.have.all.keys("id", "success", "code").and.include({ success: false, code: answer });
}

/** Calls `onEnter` whenever the state changes, and gives the list of the states, which grows. */
export function watchStates(flow: ProvingFlow, onEnter?: (snapshot: ProvingSnapshot) => void): ProvingState[] {
  const states: ProvingState[] = [];
  flow.subscribe((snapshot) => {
    if (states.at(-1) === snapshot.state) return;
    states.push(snapshot.state);
    onEnter?.(snapshot);
  });
  return states;
}

/** A TCP proxy to a loopback port. A cut drops every connection, and the next few that are tried. */
export async function startProxy(target: number) {
  const sockets = new Set<Socket>();
  let toRefuse = 0;
  const server = createServer((near) => {
    if (toRefuse > 0) {
      toRefuse--;
      return void near.resetAndDestroy();
    }
    const far = connect(target, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from
        .on("error", () => undefined)
        .on("close", () => sockets.delete(from) && to.destroy())
        .pipe(to);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  function cut(refusals = 2) {
    toRefuse = refusals;
    for (const socket of sockets) socket.destroy();
  }
  return { port: (server.address() as AddressInfo).port, cut, close: () => (server.close(), cut()) };
}
