// Refusals that guard proofs, trust and admin powers: a `revert`, a `_require` of the DER reader, or a `return false`.
import { removalsIn, type Removal } from "./removal";

const inContract: typeof removalsIn = (contract, tests, rows) =>
  removalsIn(`contracts/${contract}.sol`, `contracts/${tests}.test.ts`, rows);

export const REFUSALS: Removal[] = [
  ...inContract("hub/IdentityVerificationHub", "verify", [
    ["revert ChainMismatch", /made for another chain/],
    ["revert ScopeNotSet", /whose scope is 0/],
    ["revert ScopeMismatch", /refuses another consumer$/],
    ["revert SnapshotUnexpected", /where no sanctions are checked/],
    ["revert InvalidProof(route", /refuses a changed nullifier/],
    ["revert ProofDateStale", /stale at midnight/],
    ["revert DocumentTypeUnknown", /refuses the document type/, { after: "route.registry == address(0)" }],
  ]),
  ...inContract("hub/IdentityVerificationHub", "register", [
    ["revert CircuitUnknown", /circuit that is not enrolled/],
    ["revert DocumentTypeMismatch", /as another document type/],
    ["revert InvalidProof(verifier", /another circuit's key/],
    ["revert ProofDateInFuture", /a future date/],
  ]),
  ...inContract("hub/IdentityVerificationHub", "pause", [
    ["revert HubPaused", /holds a registration back/, { after: "if (_hubStorage().paused)" }],
    ["revert HubPaused", /holds a verification/, { after: "if (stopped)" }],
  ]),
  ...inContract("hub/IdentityVerificationHub", "deployment", [
    ["revert DocumentTypeUnknown", /cannot route/, { after: "documentType > MAX_DOCUMENT_TYPE" }],
    ["revert RegistryMismatch", /cannot route/],
    ["revert IGroth16Verifier.WrongSignalCount", /cannot route/],
  ]),
  ...inContract("hub/ContextSignal", "verify", [
    ["revert IIdentityVerificationHub.DocumentTypeMismatch", /one document type as another/],
    ["revert IIdentityVerificationHub.ConsumerMismatch", /borrows the scope/],
    ["revert IIdentityVerificationHub.UserMismatch", /refuses another user/],
    ["revert IIdentityVerificationHub.UserDataMismatch", /the other user data/],
  ]),
  ...inContract("hub/Inputs", "verify", [
    ["revert IIdentityVerificationHub.MalformedProof", /its bytes refuses [^,]*$/],
    ["revert IIdentityVerificationHub.UnsupportedVersion", /another version/],
    ["revert IIdentityVerificationHub.MalformedContext", /a short context/],
  ]),
  ...inContract("hub/PolicyStore", "verify", [["revert PolicyMismatch", /under a weaker one/]]),
  ...inContract("hub/PolicyStore", "policies", [
    ["revert PolicyUnknown", /unknown id/, { after: "!verificationConfigV2Exists(policyId)" }],
    ["revert PolicyUnknown(configId", /unknown id/],
    ["revert PolicyUnknown", /unknown id/, { after: "policyHash == 0" }],
  ]),
  ...inContract("hub/Policies", "policies", [
    ["revert IPolicyStore.InvalidAgeRange", /refuses {"minAge/],
    ["revert IPolicyStore.InvalidDateRange", /refuses {"bornFrom/],
    ["revert IPolicyStore.InvalidCountryRule", /refuses {"nationality/],
    ["revert IPolicyStore.InvalidCountry(", /a code in lower case/],
    ["revert IPolicyStore.InvalidMask", /refuses {"sanctions/],
  ]),
  ...inContract("hub/SelfConfigs", "policies", [
    ["revert IPolicyStore.InvalidAgeRange", /an age that would wrap/],
    ["revert IPolicyStore.InvalidCountryPacking", /a country after a gap/],
  ]),
  ...inContract("abstract/SelfVerificationRoot", "verify", [
    ["revert InvalidDataFormat", /at the consumer, a payload/],
    ["revert UnauthorizedCaller", /does not come from the hub/],
  ]),

  ...inContract("registry/IdentityRegistry", "register", [
    ["revert CallerNotHub", /nobody but the hub/],
    ["revert DocumentAlreadyRegistered", /a second time/],
    ["revert SignerRootUnknown", /only another registry has/],
    ["revert SignerRootExpired", /a removed signer after/],
    ["revert InvalidSigner", /a country that is no code/, { after: "keyHash >= FIELD_ORDER" }],
  ]),
  ...inContract("registry/IdentityRegistry", "verify", [
    ["revert IdentityRootUnknown", /the registry never had/],
    ["revert IdentityRootExpired", /counts a root's hour/],
  ]),
  ...inContract("registry/IdentityRegistry", "trust-store", [
    ["revert CallerNotTrustStore", /from the store alone/],
    ["revert InvalidSigner", /no signer for every country/, { after: "if (country == 0)" }],
    ["revert SignerWasRemoved", /left the passport registry/],
  ]),
  ...inContract("registry/LeanTree", "register", [
    ["revert IIdentityRegistry.TreeFull", /stop at the depths/],
    ["revert IIdentityRegistry.InvalidLeaf", /commitment that is zero/],
    ["revert IIdentityRegistry.LeafAlreadyExists", /a duplicate and an absent/],
    ["revert IIdentityRegistry.LeafDoesNotExist", /a duplicate and an absent/],
  ]),
  ...inContract("registry/SanctionsWindow", "window", [
    ["revert SnapshotUnknown", /passport registry refuses the previous snapshot's .* mixed/],
    ["revert SnapshotSuperseded", /passport registry refuses a snapshot two rotations old/],
    ["revert SnapshotGraceOver", /passport registry takes the previous snapshot/],
    ["revert SnapshotTooOld", /passport registry takes the current snapshot until/],
    ["revert ListDateGoesBack", /a list date that goes back/],
    ["revert InvalidListDate", /a list date that goes back/],
    ["revert ListDateInFuture", /a list date that goes back/],
    ["revert InvalidSanctionsRoot", /a root that is zero/],
  ]),
  ...inContract("registry/AttestedUpdates", "attested", [
    ["revert CallerNotTee", /passport registry are refused from any account/],
    ["revert ImageNotAllowed", /passport registry are refused from an image/],
    ["revert NonceMismatch", /passport registry are refused with other roots/],
    ["revert InvalidRootsCount", /passport registry are refused with too few roots/],
    ["revert AttestationTooOld", /passport registry are taken from an hour before/],
    ["revert AttestationInFuture", /passport registry are taken from an hour before/],
    ["revert AttestationNotNewer", /passport registry are refused when replayed/],
    ["revert OfacProofNotConfigured", /set whole and once/],
    ["revert OfacProofAlreadyConfigured", /set whole and once/],
    ["revert InvalidRootKeyHash", /set whole and once/],
    ["revert InvalidAddress(tee)", /set whole and once/],
    ["revert InvalidAddress(target)", /a contract of another kind/],
  ]),
  ...inContract("attestation/AttestationVerifier", "attestation-verifier", [
    ["revert InvalidAttestationProof", /with any signal changed/],
    ["revert SigningKeyNotCertified", /under any root but/],
    ["revert TestAuthorityNotAllowed", /test authorities off a local chain/],
    ["revert IGroth16Verifier.WrongSignalCount", /cannot be deployed/],
  ]),

  ...inContract("trust/TrustStore", "trust-store", [
    ["revert EnrolmentPaused", /while the hub is paused/],
    ["revert NotSignedByCountryKey", /a signature by another key/],
    ["revert SignerExpired", /an expired certificate/],
    ["revert SignerRevoked", /never submitted/],
    ["revert CountryKeyNotTrusted", /the tree does not hold/],
    ["revert SelfSignedCertificate", /SelfSignedCertificate/],
  ]),
  ...inContract("trust/SignerCertificates", "trust-store", [
    ["revert ITrustStore.SignerIsAuthority", /an authority with a signer's key usage/],
    ["revert ITrustStore.NotDocumentSigner", /whose purpose is not critical/],
    ["revert ITrustStore.SignerCannotSign", /non-repudiation alone/],
    ["revert ITrustStore.KeyUsageTooWide", /also signs certificates/],
    ["revert ITrustStore.SignerOfAnotherCountry", /another country's name/],
    ["revert ITrustStore.TestSignerNotAllowed", /off a local chain/],
    ["revert ITrustStore.SelfSignedCertificate", /a curve's country key/, { after: "ec.point, countryKey" }],
    ["revert ITrustStore.SelfSignedCertificate", /the country's key under/, { after: "rsa.modulus, countryKey" }],
  ]),
  ...inContract("trust/CountrySignatures", "country-signatures", [
    ["return false", /called RSA/, { after: "isRsa == (" }],
    [
      "return false",
      /from the order up/,
      {
        after: "s >= P256.N",
        redundant: "An s above N makes N - s panic, and the library refuses the 0 that N gives.",
      },
    ],
  ]),
  ...inContract("crypto/RsaSignatures", "country-signatures", [
    ["return false", /as PKCS#1 with the modulus added/, { after: "function verifyPkcs1" }],
    ["return false", /as PSS with the modulus added/, { after: "function verifyPss" }],
    [
      "return false",
      /a salt of any length/,
      { after: "saltLength >= data.length", redundant: "The subtractions that follow panic on such a salt." },
    ],
    ["return false", /with the modulus added/, { after: "signature.length != key.modulus.length" }],
  ]),
  ...inContract("x509/RsaKeys", "attestation-verifier", [
    ["revert IX509Errors.UnsupportedPublicKey", /an elliptic key/, { after: "RSA_ENCRYPTION))" }],
    ["revert IX509Errors.UnsupportedPublicKey", /a key of 2,047 bits/, { after: "bits < MIN_BITS" }],
    ["revert IX509Errors.UnsupportedPublicKey", /an even modulus/, { after: "modulus[modulus.length - 1]" }],
  ]),
  ...inContract("x509/CertificatePath", "attestation-verifier", [
    ["revert IX509Errors.ChainNeverValid", /expired before its issuer began/],
    ["revert IX509Errors.IssuerMismatch", /an intermediate of another issuer/],
    ["revert IX509Errors.InvalidCertificateSignature", /forges its issuer's name/],
    ["revert IX509Errors.LeafIsAuthority", /an authority as the leaf/],
    ["revert IX509Errors.IssuerNotAuthority", /says it is no authority/],
    ["revert IX509Errors.PathTooLong", /allows no intermediate/],
    ["revert IX509Errors.KeyUsageNotAllowed", /may not sign certificates/],
  ]),
  ...inContract("x509/X509", "attestation-verifier", [
    ["revert IX509Errors.SignatureAlgorithmMismatch", /two algorithms/],
    ["revert IX509Errors.UnknownCriticalExtension", /critical name constraints/],
    ["revert IX509Errors.UnsupportedCertificateVersion", /version 2/, { after: "!= VERSION_3" }],
    ["revert IX509Errors.DuplicateExtension", /basic constraints twice/, { after: "if (hasConstraints)" }],
    ["revert IX509Errors.DuplicateExtension", /key usage twice/, { after: "if (hasUsage)" }],
  ]),
  ...inContract("x509/Der", "attestation-verifier", [
    ["_require(self, _byte(self) == tag", /refuses a chain with/],
    ["_require(self, length >= 0x80)", /a longer form than it needs/],
    ["_require(self, length >= 0x100)", /a length with a leading zero/],
    ["_require(self, length < 0x80)", /an indefinite length/],
    ["_require(self, isDone(self))", /a field after the extensions/],
    ["_require(content, !isDone(content) && peek(content) < 0x80)", /a negative path length/],
    ["_require(content, _byte(content) == 0)", /refuses a chain with/],
    ["_require(text, Calendar.isDate(date)", /30 February/],
  ]),
  ...inContract("x509/Der", "der-bounds", [
    ["_require(self, length <= self.end - self.at)", /inside its parent/],
    ["_require(self, digits.length <= 32)", /one of 33/],
  ]),

  ...inContract("verifiers/Groth16", "verifier", [
    ["revert IGroth16Verifier.WrongSignalCount", /a signal too few/],
    ["revert IGroth16Verifier.SignalOutOfField", /at or above the field's order/],
    ["return false", /a proof fails with (?!any signal)/, { after: "a[1] >= BASE_FIELD_ORDER" }],
  ]),
  ...inContract("verifiers/KeyChecks", "verifier", [
    ["revert IGroth16Verifier.KeyHasNoSignals", /with no signals/],
    ["revert IGroth16Verifier.InvalidKeyPoint", /with a zero alpha/],
    ["revert IGroth16Verifier.ForgeableKey", /with delta = gamma/],
    ["revert IGroth16Verifier.DevKeyMisgraded", /dev key of disclose/],
    ["revert IGroth16Verifier.GradeNotAllowed", /on chain 42220/],
  ]),
  ...inContract("governance/Roles", "pause", [["revert LastSecurityHolder", /keep their last holder/]]),
  ...inContract("governance/Roles", "deployment", [["revert InvalidAddress", /not to the zero address/]]),
  ...inContract("governance/Governed", "deployment", [
    ["revert InvalidAddress", /cannot route/],
    ["revert SettingOutOfRange", /within its bounds/],
  ]),
];
