import type { JSX } from "preact";
import qrWasm from "zxing-wasm/reader/zxing_reader.wasm";
import type { IdentityDocument } from "../../../sdk/documents/document";
import { dayOf } from "../../../sdk/encoding/date";
import type { WalletNetwork } from "../../../sdk/holder/browser/config";
import { Field, Form, type Entries } from "../../shared/form";
import { Screen } from "../../shared/screen";
import { InputError } from "../../shared/errors";

export interface FileKind {
  name: string;
  source: string;
  label: string;
  hint: string;
  /** The label of a field that takes the document as text. */
  pasted?: string;
}

export const FILE_KINDS: readonly FileKind[] = [
  {
    name: "Passport or ID card",
    source: "The files that an NFC reader saved from its chip",
    label: "Chip files",
    hint: "Choose EF.SOD and EF.DG1 together. The photo is not needed.",
  },
  {
    name: "Aadhaar",
    source: "Its Secure QR, as a picture or as text",
    label: "Picture or text file",
    hint: "A PNG, a JPEG or a text file. If the wallet lacks the certificate that signed it, choose that file too.",
    pasted: "Or paste the QR’s digits",
  },
  {
    name: "KYC credential",
    source: "The file that your KYC provider gave you",
    label: "Credential file",
    hint: "Its name usually ends in .json.",
  },
];

interface ImportFilesProps {
  kind: FileKind;
  networks: readonly WalletNetwork[];
  onRead: (document: IdentityDocument) => Promise<void>;
  onBack: () => void;
}

const asFile = (name: string, text: string): { name: string; bytes: Uint8Array } => ({
  name,
  bytes: new TextEncoder().encode(text),
});

export function ImportFiles({ kind, networks, onRead, onBack }: ImportFilesProps): JSX.Element {
  async function read(entries: Entries): Promise<void> {
    const pasted = entries.text("pasted").trim();
    const files = [...(await entries.files("files")), ...(pasted === "" ? [] : [asFile("pasted.txt", pasted)])];
    if (files.length === 0) throw new InputError("Choose a file first.");
    const certificates = networks.flatMap(({ aadhaarCertificates = [] }) =>
      aadhaarCertificates.map((pem) => asFile("uidai.pem", pem)),
    );
    const { readDocumentFiles } = await import("../../../sdk/documents/document-files");
    const today = dayOf(Date.now() / 1000);
    await onRead(await readDocumentFiles(files, { today, certificates, qrWasm }));
  }

  return (
    <Screen title={kind.name} lead={`${kind.source}.`}>
      <Form action="Add" onSubmit={read} onBack={onBack}>
        <Field type="file" name="files" label={kind.label} hint={kind.hint} multiple required={!kind.pasted} />
        {kind.pasted && <Field type="lines" name="pasted" label={kind.pasted} required={false} />}
      </Form>
    </Screen>
  );
}
