// What a token must say of the machine that asked for it. The circuit and a prover's clients demand the same.

const GOOGLE = "https://confidentialcomputing.googleapis.com";
/** How much of `support_attributes` the circuit reads. */
const ATTRIBUTE_BYTES = 64;
/** A string, with its colon if it is a key; or a bracket, a brace or a space that stands outside any string. */
const JSON_PARTS = /"(?:[^"\\]|\\.)*":?|[[\]{}\s]/g;

/** A value's text runs on to the end of the payload. */
interface Member {
  depth: number;
  key: string;
  value: string;
}

type Refuse = (fault: string) => never;

/** The text from a claim's value to the end of the payload, or nothing if there is no such claim at that depth. */
type ReadClaim = (depth: number, key: string) => string;

export type Check = [holds: boolean, fault: string];

/** The members as the circuit sees them. `JSON.parse` would hide a repeated key and the spelling of a value. */
function membersOf(payload: string, refuse: Refuse): Member[] {
  const members: Member[] = [];
  let depth = 0;
  for (const { 0: part, index } of payload.matchAll(JSON_PARTS)) {
    if (part.endsWith(":")) members.push({ depth, key: part.slice(1, -2), value: payload.slice(index + part.length) });
    else if ("[{".includes(part)) depth++;
    else if ("]}".includes(part)) depth--;
    // Google writes no space. Were one to stand before a colon, the circuit would miss the key.
    else if (part.trim() === "") refuse("its payload is not compact JSON");
  }
  return members;
}

function listsStable(value: string): boolean {
  const [items = ""] = value.slice(0, ATTRIBUTE_BYTES).split("]");
  return items.startsWith("[") && items.match(/[[,]"STABLE"/g)?.length === 1;
}

export function claimReader(payload: string, refuse: Refuse): ReadClaim {
  const members = membersOf(payload, refuse);
  return (depth, key) => {
    const found = members.filter((member) => member.depth === depth && member.key === key);
    return found.length > 1 ? refuse(`it has the claim "${key}" more than once`) : (found[0]?.value ?? "");
  };
}

/** Together they say that the named image runs as it was built, where its operator cannot look in. */
export function workloadChecks(claim: ReadClaim): Check[] {
  return [
    [claim(1, "iss").startsWith(`"${GOOGLE}"`), "its issuer is not Google's attestation service"],
    [/^"GCP_[AI]/.test(claim(1, "hwmodel")), "its hardware is not AMD's or Intel's confidential kind"],
    [claim(1, "swname").startsWith('"CONFIDENTIAL_SPACE"'), "it is not from Confidential Space"],
    [
      claim(1, "dbgstat").startsWith('"disabled-since-boot"'),
      "it is from a debug image, whose operator can change what runs",
    ],
    [listsStable(claim(3, "support_attributes")), "its Confidential Space image is not marked STABLE"],
    [
      !claim(3, "env_override") && !claim(3, "cmd_override"),
      "the operator overrode the image's command or environment",
    ],
    [/^"sha256:[\da-f]{64}"/.test(claim(3, "image_digest")), "it names no image digest"],
  ];
}
