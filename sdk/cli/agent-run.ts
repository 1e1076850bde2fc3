import { initIdentity, listNamespaces, loadIdentity } from "../agents/sigilum/identity-files";
import { keyPairOf } from "../agents/signatures/private-key";
import { isPassrootError } from "../encoding/errors";
import type { Output } from "./output";

interface Home {
  home?: string;
}

export function init(typed: string, { home, force }: Home & { force?: boolean }, output: Output): void {
  const result = initIdentity({ namespace: typed, homeDir: home, force });
  const { namespace, created, identityPath, backupPath, keyId, publicKey, thumbprint, agentKey } = result;
  const lines = [
    created
      ? `Wrote ${identityPath}. It is not encrypted: whoever reads it can sign as this agent.`
      : `${identityPath} exists and is left as it is.`,
    ...(backupPath === undefined ? [] : [`The old identity is in ${backupPath}.`]),
    `Key id:        ${keyId}`,
    `Public key:    ${publicKey}`,
    `In a registry: ${agentKey}`,
    `In a policy:   web-bot-auth:${thumbprint}`,
    `           or: sigilum:${namespace}/${thumbprint}`,
  ];
  output.result(result, lines.join("\n"));
}

function entryOf(namespace: string, homeDir: string | undefined): { json: object; line: string } {
  try {
    const { did, keyId, publicKey, thumbprint, agentKey, identityPath } = loadIdentity({ namespace, homeDir });
    const json = { namespace, did, keyId, publicKey, thumbprint, agentKey, identityPath };
    return { json, line: `${namespace}  ${publicKey}  ${thumbprint}` };
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    const { code, message } = error;
    return { json: { namespace, error: { code, message } }, line: `${namespace}  ${message}` };
  }
}

export function list({ home }: Home, output: Output): void {
  const namespaces = listNamespaces(home);
  const entries = namespaces.map((namespace) => entryOf(namespace, home));
  output.result(
    { count: namespaces.length, namespaces, identities: entries.map(({ json }) => json) },
    entries.map(({ line }) => line).join("\n") || "There is no identity: run passroot agent init NAMESPACE.",
  );
}

export function jwks(namespace: string | undefined, { home }: Home, output: Output): void {
  const { jwk, thumbprint } = keyPairOf(loadIdentity({ namespace, homeDir: home }).privateKey).publicKey;
  const set = { keys: [{ ...jwk, kid: thumbprint }] };
  output.result(set, JSON.stringify(set, null, 2));
}
