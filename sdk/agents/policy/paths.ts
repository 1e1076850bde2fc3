/** Tells whether a path, as it is written in the request, is allowed. */
export type PathRule = (path: string) => boolean;

const STAR = Symbol("*");
type Part = typeof STAR | ((character: string) => boolean);

/** Letters, digits and `-._` need no escape, and only some routers undo one. A slash must never have one. */
const NEEDLESS_ESCAPE = /%(2[d-f]|3\d|[46][1-9a-f]|[57][\da]|5f)/i;
/** What some server takes for a separator, the path's end or a further escape; an empty segment; one of dots. */
const AMBIGUOUS = /[\\;?#\p{Cc}]|%([\da-f]{2}|u)|\/\/|\/[.\s]+(\/|$)/iu;

/** Most paths: segments of letters, digits and `-._~`, none empty or beginning with a dot. */
const ORDINARY = /^(?=\/)(\/[\w~-][\w.~-]*)*\/?$/;

const slashesIn = (text: string): number => text.split("/").length;

/**
 * Decodes a path that every server reads alike, and gives nothing for any other. Tidying one would be a guess at what
 * the server behind does with it.
 */
function plainPath(path: string): string | undefined {
  if (ORDINARY.test(path)) return path;
  if (!path.startsWith("/") || NEEDLESS_ESCAPE.test(path)) return undefined;
  let decoded: string;
  try {
    decoded = decodeURIComponent(path);
  } catch {
    return undefined;
  }
  if (AMBIGUOUS.test(decoded)) return undefined;
  // Some servers fold full-width dots and slashes into the plain ones.
  const folded = decoded.normalize("NFKC");
  return folded === decoded || (!AMBIGUOUS.test(folded) && slashesIn(folded) === slashesIn(decoded))
    ? decoded
    : undefined;
}

function setOf(members: string): (character: string) => boolean {
  const ranges = [...members.matchAll(/(.)(?:-(.))?/gsu)].map(([, from = "", to = from]) => ({ from, to }));
  return (character) => ranges.some(({ from, to }) => from <= character && character <= to);
}

function partOf([token, negated, members]: RegExpMatchArray): Part {
  if (token === "*") return STAR;
  if (token === "?") return () => true;
  if (members === undefined) return (character) => character === token;
  const has = setOf(members);
  if (!negated) return has;
  // What is shut out stays so in every spelling, for the server behind may ignore case.
  return (character) => {
    const folded = character.normalize("NFKC");
    return ![character, folded.toLowerCase(), folded.toUpperCase()].some(has);
  };
}

/** Goes back to the last star only, so no pattern can take exponential time as a regular expression could. */
function matches(parts: Part[], characters: string[]): boolean {
  let at = 0;
  let next = 0;
  let afterStar = -1;
  let starTook = 0;
  while (at < characters.length) {
    const part = parts[next];
    if (part === STAR) {
      afterStar = ++next;
      if (afterStar === parts.length) return true;
      starTook = at;
    } else if (part?.(characters[at] ?? "")) {
      at++;
      next++;
    } else {
      if (afterStar < 0) return false;
      at = ++starTook;
      next = afterStar;
    }
  }
  return parts.slice(next).every((part) => part === STAR);
}

/** Takes the patterns of Python's `fnmatch`, in which `*` crosses slashes. A lone `*` allows any path at all. */
export function pathRule(patterns: readonly string[]): PathRule {
  if (patterns.includes("*")) return () => true;
  const globs = patterns.map((pattern) => [...pattern.matchAll(/\[(!?)([^\]]+)\]|./gsu)].map(partOf));
  return (path) => {
    const plain = plainPath(path);
    if (plain === undefined) return false;
    const characters = Array.from(plain);
    return globs.some((parts) => matches(parts, characters));
  };
}
