// The signature base of RFC 9421, section 2.5, for requests.
import {
  isInnerList,
  serializeInnerList,
  serializeItem,
  serializeParameters,
  type InnerList,
  type Item,
} from "structured-headers";
import { printable } from "../../encoding/errors";
import type { SignedRequest } from "../pipeline/scheme";
import { malformed } from "./errors";
import { dictionaryOf } from "./fields";

/** Sigilum departs from the RFC twice: its method is in lower case, and a value need not be ASCII. */
export type Profile = "rfc9421" | "sigilum";

const MAX_COMPONENTS = 32;
const FIELD_NAME = /^[a-z\d!#$%&'*+.^_`|~-]+$/;
const VALUE = { rfc9421: /^[\t -~]*$/, sigilum: /^[\t -~\x80-\xff]*$/ };

const pathOf = (target: string): string => target.split("?", 1)[0] ?? "";
const queryOf = (target: string): string => target.slice(pathOf(target).length);

const DERIVED = new Map<string, (request: SignedRequest, profile: Profile) => string>([
  ["@method", ({ method }, profile) => (profile === "sigilum" ? method.toLowerCase() : method)],
  ["@target-uri", ({ origin, target }) => origin + target],
  ["@authority", ({ origin }) => origin.slice(origin.indexOf("//") + 2)],
  ["@scheme", ({ origin }) => origin.slice(0, origin.indexOf(":"))],
  ["@request-target", ({ target }) => target],
  ["@path", ({ target }) => pathOf(target)],
  ["@query", ({ target }) => queryOf(target) || "?"],
]);

const formEncoded = (text: string): string =>
  new URLSearchParams({ "": text }).toString().slice(1).replaceAll("+", "%20");

/** A name that comes twice cannot be covered alone. */
function queryParameter(target: string, wanted: string): string | undefined {
  const [first, second] = [...new URLSearchParams(queryOf(target))].filter(([name]) => formEncoded(name) === wanted);
  return first && !second ? formEncoded(first[1]) : undefined;
}

function memberOf(header: string | null, key: string): string | undefined {
  const member = dictionaryOf(header ?? "")?.get(key);
  return member && (isInnerList(member) ? serializeInnerList(member) : serializeItem(member));
}

function valueOf(request: SignedRequest, component: Item, profile: Profile): string | null | undefined {
  const [name, parameters] = component;
  if (typeof name !== "string") return malformed("A covered component is not a string.");
  const isField = FIELD_NAME.test(name);
  if (parameters.size === 0) {
    if (isField) return request.headers.get(name);
    const derive = DERIVED.get(name);
    if (derive) return derive(request, profile);
  }
  const selector = parameters.size === 1 ? parameters.get(isField ? "key" : "name") : undefined;
  if (typeof selector === "string" && isField) return memberOf(request.headers.get(name), selector);
  if (typeof selector === "string" && name === "@query-param") return queryParameter(request.target, selector);
  return malformed(`The component ${printable(serializeItem(component))} is not supported.`);
}

/**
 * The bytes that are signed.
 * @throws SignatureError `MALFORMED_SIGNATURE` for a component that is unknown, absent or repeated.
 */
export function signatureBase(request: SignedRequest, input: InnerList, profile: Profile = "rfc9421"): Buffer {
  const [components, parameters] = input;
  if (components.length > MAX_COMPONENTS) malformed(`A signature covers at most ${MAX_COMPONENTS} components.`);
  const identifiers: string[] = [];
  let base = "";
  for (const component of components) {
    const value = valueOf(request, component, profile);
    const [name, selectors] = component;
    // A name that `valueOf` knows has nothing to escape.
    const identifier = typeof name === "string" && selectors.size === 0 ? `"${name}"` : serializeItem(component);
    if (identifiers.includes(identifier)) malformed(`The component ${printable(identifier)} is covered twice.`);
    if (typeof value !== "string") malformed(`The request lacks the covered component ${printable(identifier)}.`);
    if (!VALUE[profile].test(value)) malformed(`The value of ${printable(identifier)} is not printable ASCII.`);
    identifiers.push(identifier);
    base += `${identifier}: ${value}\n`;
  }
  return Buffer.from(`${base}"@signature-params": (${identifiers.join(" ")})${serializeParameters(parameters)}`);
}
