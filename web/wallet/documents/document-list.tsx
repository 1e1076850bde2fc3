import type { JSX } from "preact";
import { countryName } from "../../../sdk/encoding/countries";
import type { Catalog, ListedDocument } from "./catalog";
import { fullName, TYPE_NAMES } from "./wording";

export function DocumentSummary({ document }: { document: ListedDocument }): JSX.Element {
  const { documentType, record, isTestPerson } = document;
  return (
    <span class="summary">
      <strong translate={false}>{fullName(record)}</strong>
      <span class="muted small">
        {TYPE_NAMES[documentType]} · {countryName(record.issuer)} · ending {record.number.slice(-4)}
      </span>
      {isTestPerson && <span class="badge warning">Test person</span>}
    </span>
  );
}

export function DocumentList({
  catalog,
  onSelect,
}: {
  catalog: Catalog;
  onSelect?: (id: string) => void;
}): JSX.Element {
  return (
    <fieldset class="stack tight">
      <legend class="visually-hidden">The document to prove with</legend>
      {catalog.documents.map((document) => (
        <label key={document.id} class="card choice">
          <input
            type="radio"
            name="document"
            value={document.id}
            defaultChecked={document === catalog.selected}
            onChange={() => onSelect?.(document.id)}
          />
          <DocumentSummary document={document} />
        </label>
      ))}
    </fieldset>
  );
}
