// What the two sides say once the channel stands. A job or a proof is a `body` in the form of ../wire.ts.
import * as z from "zod";
import { printable } from "../../encoding/errors";

const id = z.int().nonnegative();
const sentence = z.string().transform((text) => printable(text, 1000));

export const callSchema = z.union([
  z.strictObject({ type: z.literal("ping") }),
  z.strictObject({ type: z.enum(["prove", "relay"]), id, body: z.string() }),
  z.strictObject({ type: z.literal("forget"), id }),
]);

export const replySchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("pong") }),
  z.object({ type: z.literal("progress"), id, message: sentence }),
  z.object({ type: z.literal("result"), id, body: z.string() }),
  z.object({ type: z.literal("refusal"), id, code: z.string().regex(/^[A-Z\d_]{1,64}$/), message: sentence }),
]);

export type Call = z.infer<typeof callSchema>;
export type WorkCall = Extract<Call, { body: string }>;
export type Reply = z.infer<typeof replySchema>;

export const encodeMessage = (message: object): Uint8Array => new TextEncoder().encode(JSON.stringify(message));

/** Gives nothing for other bytes. A parser's own error is dropped, as it could quote a document. */
export function decodeMessage<Message>(schema: z.ZodType<Message>, bytes: Uint8Array): Message | undefined {
  try {
    return schema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return undefined;
  }
}
