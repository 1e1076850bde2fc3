import { PassrootError } from "../../sdk/encoding/errors";

const TIMEOUT_MS = 30_000;
const SESSION_ENDS = ["UNAUTHORIZED", "TOKEN_EXPIRED"];

/** A refusal of the service, or its silence. */
export class ServiceError extends PassrootError {
  constructor(
    code: string,
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(code, message);
  }
}

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof ServiceError && codes.includes(error.code);

export const isSignedOut = (error: unknown): boolean => hasCode(error, ...SESSION_ENDS);

type News = "changed" | "signed-out";

const news = new EventTarget();

/** Gives the function that stops listening. */
export function listen(type: News, listener: () => void): () => void {
  news.addEventListener(type, listener);
  return () => news.removeEventListener(type, listener);
}

const tell = (type: News): boolean => news.dispatchEvent(new Event(type));

export async function call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  const unreachable = (): never => {
    throw new ServiceError("UNREACHABLE", "The service did not answer. Check your connection.");
  };
  const response = await fetch(`/v1${path}`, {
    method,
    signal: AbortSignal.timeout(TIMEOUT_MS),
    ...(body && { headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
  }).catch(unreachable);
  const answer: unknown = await response.json().catch(unreachable);
  if (response.ok) return answer as Answer;
  const { code = "", error = `The service answered ${response.status}.` } = Object(answer) as Record<string, string>;
  const refusal = new ServiceError(code, error, Number(response.headers.get("retry-after")) * 1000 || 0);
  if (isSignedOut(refusal)) tell("signed-out");
  throw refusal;
}

/** What is on screen is then read again. After a refusal too, which often means that it was out of date. */
export const change = <Answer>(method: string, path: string, body?: object): Promise<Answer> =>
  call<Answer>(method, path, body).finally(() => tell("changed"));
