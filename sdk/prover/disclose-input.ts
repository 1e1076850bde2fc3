import { contextSignal } from "../encoding/context";
import { countryWitness } from "../encoding/country-set";
import { commitmentOf, hashSecret, IDENTITY_TREE_DEPTH, type Identity } from "../encoding/identity";
import { checkedTrees, countriesOf, packRules, revealMask, type Policy } from "../encoding/policy";
import { assertRecord, recordToWords, type IdentityRecord } from "../encoding/record";
import { GAPS_PER_LEAF, NODE_ARITY, NODE_LEVELS, SANCTIONS_TREES, sanctionsLookups } from "../encoding/sanctions";
import type { AbsenceWitness } from "../encoding/sanctions";
import type { Disclosure, DisclosureRequest, TreePath } from "../encoding/statement";
import type { SanctionsTrees } from "../sanctions/trees";
import { ProverError } from "./errors";
import type { CircuitInput, Prove } from "./keys/witness";
import { pathInput } from "./path-input";
import { checkPolicy, checkSanctions } from "./policy-check";

export interface DisclosureInputs {
  identity: Identity;
  secret: bigint;
  /** The path of the identity's commitment in its registry. */
  identityPath: TreePath;
  request: DisclosureRequest;
  /** The registry's current trees. Needed when the policy checks sanctions. */
  sanctions?: SanctionsTrees;
}

const zeros = (length: number): bigint[] => new Array<bigint>(length).fill(0n);

const UNCHECKED: AbsenceWitness = {
  leafKeys: zeros(GAPS_PER_LEAF + 1),
  gap: 0,
  children: Array.from({ length: NODE_LEVELS }, () => zeros(NODE_ARITY)),
};

function sanctionsInput(record: IdentityRecord, policy: Policy, trees: SanctionsTrees | undefined): CircuitInput {
  const checked = checkedTrees(policy);
  if (checked.length > 0 && trees === undefined) {
    throw new ProverError("INVALID_INPUT", "The policy checks sanctions, so the proof needs the sanctions trees.");
  }
  const witnesses = sanctionsLookups(record).map(({ tree, key }) =>
    trees !== undefined && checked.includes(tree) ? trees.absenceWitness(tree, key) : UNCHECKED,
  );
  return {
    sanctionsRoots: SANCTIONS_TREES.map((tree) => trees?.roots[tree] ?? 0n),
    sanctionsLeafKeys: witnesses.map(({ leafKeys }) => leafKeys),
    sanctionsGaps: witnesses.map(({ gap }) => gap),
    sanctionsChildren: witnesses.map(({ children }) => children),
  };
}

/** The disclose circuit's input. It does not look at whether the holder meets the policy. */
export function discloseInput(parameters: DisclosureInputs): CircuitInput {
  const { identity, secret, identityPath, request, sanctions } = parameters;
  const { record, documentType, signerKeyHash } = identity;
  const { policy } = request;
  const commitment = commitmentOf(identity, hashSecret(secret));
  const nationality = countryWitness(countriesOf(policy.nationality), record.nationality);
  const issuer = countryWitness(countriesOf(policy.issuer), record.issuer);
  return {
    scope: request.scope,
    context: contextSignal(request.context, request.date, documentType),
    secret,
    record: [...recordToWords(record)],
    signerKeyHash,
    ...pathInput("this identity and secret", commitment, identityPath, IDENTITY_TREE_DEPTH),
    rules: packRules(policy),
    reveal: revealMask([...(policy.reveal ?? []), ...(request.reveal ?? [])]),
    nationalityWord: nationality.word,
    nationalitySiblings: nationality.siblings,
    issuerWord: issuer.word,
    issuerSiblings: issuer.siblings,
    ...sanctionsInput(record, policy, sanctions),
  };
}

/** All of `proveDisclosure` but the proof itself. */
export async function discloseWith(prove: Prove, parameters: DisclosureInputs): Promise<Disclosure> {
  const { identity, request, sanctions } = parameters;
  assertRecord(identity.record);
  checkPolicy({ identity, policy: request.policy, date: request.date });
  if (sanctions !== undefined) checkSanctions(identity, request.policy, sanctions);
  const proof = await prove("disclose", discloseInput(parameters));
  return { documentType: identity.documentType, context: request.context, proof };
}
