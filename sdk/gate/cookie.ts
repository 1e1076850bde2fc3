// One cookie serves all the gates of a site. It lists passes, newest first, each as `1.<gate>.<token>.<expiry>`.

/** Leaves a browser's 4,096 bytes far away. */
const MAX_PASSES = 16;
/** Tabs may each claim a one-shot pass before any reloads. This also bounds the store reads of one request. */
const MAX_PASSES_PER_GATE = 4;
const TOKEN_LENGTH = 48;

/** A pass, at the start of the cookie or after another. Under any other name it would be worth just as much. */
const PASS = /(?:x511=|~)1\.([\da-f]{12})\.([\da-f]{48})\.(\d{1,11})/g;

export interface Pass {
  tag: string;
  token: string;
  /** In seconds. It only says when the cookie may drop the pass: the store decides whether it holds. */
  expiresAt: number;
}

function passesIn(request: Request): Pass[] {
  const header = request.headers.get("cookie") ?? "";
  const passes: Pass[] = [];
  for (let match = PASS.exec(header); match; match = PASS.exec(header)) {
    passes.push({ tag: match[1] ?? "", token: match[2] ?? "", expiresAt: Number(match[3]) });
  }
  return passes;
}

/** The passes that a request holds for one gate. */
export const passesFor = (request: Request, tag: string): Pass[] =>
  passesIn(request)
    .filter((pass) => pass.tag === tag)
    .slice(0, MAX_PASSES_PER_GATE);

/** Gives a reader of the text where a gate's newest token stands. It parses nothing, so that text may be anything. */
export function newestTokenOf(tag: string): (request: Request) => string {
  const start = `1.${tag}.`;
  return (request) => {
    const header = request.headers.get("cookie") ?? "";
    const at = header.indexOf(start);
    return at < 0 ? "" : header.slice(at + start.length, at + start.length + TOKEN_LENGTH);
  };
}

/** The `Set-Cookie` that adds a pass to those that the browser has. */
export function cookieWith(
  request: Request,
  added: Omit<Pass, "expiresAt">,
  seconds: number,
  isSecure: boolean,
): string {
  const now = Math.floor(Date.now() / 1000);
  const live = passesIn(request).filter(({ expiresAt }) => expiresAt > now);
  const passes = [
    { ...added, expiresAt: now + seconds },
    ...live.filter(({ tag }) => tag === added.tag).slice(0, MAX_PASSES_PER_GATE - 1),
    ...live.filter(({ tag }) => tag !== added.tag),
  ].slice(0, MAX_PASSES);
  const value = passes.map(({ tag, token, expiresAt }) => `1.${tag}.${token}.${expiresAt}`).join("~");
  const maxAge = Math.max(...passes.map(({ expiresAt }) => expiresAt - now));
  // Under `Strict`, a verified visitor who follows a link from another site would be challenged again.
  return `x511=${value}; Max-Age=${maxAge}; Path=/; HttpOnly; SameSite=Lax${isSecure ? "; Secure" : ""}`;
}
