/** An element that sdk/gate/page/render.ts always writes. */
export function find(selector: string, within: ParentNode = document): HTMLElement {
  const element = within.querySelector<HTMLElement>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

export const { events: eventsUrl = "", claim: claimUrl = "", token = "", expiresIn = "" } = find("main").dataset;

export interface Answer {
  /** 0 if the server gave no answer. */
  status: number;
  reason?: string;
  link?: string;
}

const TIMEOUT_MS = 20_000;

/** Sends the secret that only this browser has. */
export async function postToken(url: string): Promise<Answer> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ token }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { reason, link } = (await response.json()) as Answer;
    return { status: response.status, reason, link };
  } catch {
    return { status: 0 };
  }
}
