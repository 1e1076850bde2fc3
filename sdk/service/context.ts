import type { IncomingMessage } from "node:http";
import type { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { LimitStore } from "../agents/stores/types";
import type { Database } from "./database/types";
import type { Limits } from "./limits";

/** What the routes and the workers of one instance share. */
export interface Parts {
  db: Database;
  /** Where callers reach the service, such as `https://auth.example`: from configuration, never from `Host`. */
  origin: string;
  /** The only clock. SQL takes its times from here too. */
  now: () => Date;
  limits: Limits;
  counters: LimitStore;
  /** The addresses and CIDR ranges whose `X-Forwarded-For` is believed. */
  trustedProxies: readonly string[];
  allowPrivateWebhooks: boolean;
  /** Whether approvals and revocations are queued for a chain. */
  anchoring: boolean;
  /** For the operator. A line never holds a secret or a caller's text. */
  log: (line: string) => void;
}

export interface Owner {
  id: string;
  email: string;
  namespace: string;
}

/** One sign-in of an owner. */
export interface Session {
  idHash: string;
  openedAt: Date;
}

/** The service whose API key a request brought. */
export interface CallingService {
  id: string;
  slug: string;
  keyId: string;
}

/** Whose signature held. The certificate is self-signed, so `namespace` is the signer's own word. */
export interface Signer {
  namespace: string;
  publicKey: string;
}

export interface ServiceEnv {
  Bindings: { incoming?: IncomingMessage } | undefined;
  Variables: {
    parts: Parts;
    /** The caller's IP address, or empty if the server did not tell. */
    address: string;
    /** As it arrived, and within the limit. `c.req.json()` works too. */
    body: Uint8Array;
    // Each of these is set only behind its guard in access.ts.
    owner: Owner;
    session: Session;
    service: CallingService;
    signer: Signer;
  };
}

export type ServiceApp = OpenAPIHono<ServiceEnv>;
export type ServiceContext = Context<ServiceEnv>;
