import { createApp } from "../../sdk/service/app";
import type { Parts } from "../../sdk/service/context";

interface Schema {
  $ref?: string;
  properties?: Record<string, Schema>;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

interface Message {
  content?: Record<string, { schema: Schema }>;
}

interface Operation {
  security: object[];
  parameters?: { name: string; in: string }[];
  requestBody?: Message;
  responses: Record<string, Message>;
}

interface Document {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

function fieldsOf({ $ref, properties = {}, items, allOf, anyOf, oneOf }: Schema): string {
  if ($ref !== undefined) return $ref.slice($ref.lastIndexOf("/") + 1);
  const parts = allOf ?? anyOf ?? oneOf;
  if (parts)
    return parts
      .map(fieldsOf)
      .filter(Boolean)
      .join(allOf ? " & " : " | ");
  if (items) return `[${fieldsOf(items)}]`;
  const fields = Object.entries(properties).map(([name, schema]) => name + fieldsOf(schema).replace(/^./, ": $&"));
  return fields.length === 0 ? "" : `{ ${fields.sort().join(", ")} }`;
}

function describe(route: string, { security, parameters = [], requestBody, responses }: Operation): string {
  const callers = security.map((schemes) => Object.keys(schemes).join(" and ")).join(" or ") || "anyone";
  const messages = Object.entries({ body: requestBody, ...responses }).filter(([name]) => name !== "default");
  return [
    `${route} (${callers})`,
    ...parameters.map((parameter) => `  ${parameter.in} ${parameter.name}`),
    ...messages.flatMap(([name, message]) =>
      Object.values(message?.content ?? {}).map(({ schema }) => `  ${name} ${fieldsOf(schema)}`.trimEnd()),
    ),
  ].join("\n");
}

/** Every route of `passroot serve`, with who may call it and the names of its fields. */
export function reportRoutes(): string {
  // No request is made, so no other part is read.
  const app = createApp({ trustedProxies: [] } as unknown as Parts);
  const heading = { openapi: "3.1.0", info: { title: "", version: "" } };
  const { paths, components } = app.getOpenAPI31Document(heading) as unknown as Document;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => describe(`${path} ${method.toUpperCase()}`, operation)),
  );
  const shapes = Object.entries(components.schemas).map(([name, schema]) => `${name} = ${fieldsOf(schema)}`);
  return [...routes.sort(), shapes.sort().join("\n")].join("\n\n");
}
