// The invented people whom `passroot dev` offers a wallet.
import * as z from "zod";
import type { Credential } from "../../documents/credential";
import { parseJsonObject } from "../../documents/credential-json";
import { parseCredential } from "../../documents/credential-file";
import { decodeText } from "../../sanctions/decode-text";
import { download } from "../../sanctions/http";
import { WalletConfigError } from "./config";

const MAX_BYTES = 16_384;

const choiceSchema = z.object({ id: z.string().regex(/^\w+$/), label: z.string(), description: z.string() });
const listSchema = z.object({ version: z.literal(1), people: z.array(choiceSchema) });

export type TestPersonChoice = z.infer<typeof choiceSchema>;

function refuse(cause: string): never {
  throw new WalletConfigError("TEST_PEOPLE_UNAVAILABLE", `The test people cannot be loaded: ${cause}.`);
}

async function fetchText(url: string): Promise<string> {
  const file = await download(new URL(url), { maxBytes: MAX_BYTES });
  return "fault" in file ? refuse(file.fault) : decodeText(file);
}

export async function listTestPeople(testPeopleUrl: string): Promise<TestPersonChoice[]> {
  const list = parseJsonObject(await fetchText(testPeopleUrl), "list of test people", MAX_BYTES);
  return listSchema.safeParse(list).data?.people ?? refuse("their list has an unknown form");
}

/** A credential for a new document, which nobody has registered. */
export async function fetchTestPerson(testPeopleUrl: string, id: string): Promise<Credential> {
  return parseCredential(await fetchText(`${testPeopleUrl}/${encodeURIComponent(id)}`));
}
