// The service's answers, as JSON delivers them.
import type * as auth from "../../sdk/service/auth/shapes";
import type * as claims from "../../sdk/service/claims/claim";
import type * as keys from "../../sdk/service/services/key-routes";
import type * as services from "../../sdk/service/services/service";
import type * as webhooks from "../../sdk/service/services/webhook-routes";

export type { Policy } from "../../sdk/service/claims/policy";

type Json<Value> = Value extends Date
  ? string
  : Value extends object
    ? { [Key in keyof Value]: Json<Value[Key]> }
    : Value;

export type User = Json<auth.User>;
export type Passkey = Json<auth.Passkey>;
export type Claim = Json<claims.Claim>;
export type Service = Json<services.Service>;
export type ApiKey = Json<keys.ApiKey>;
export type Webhook = Json<webhooks.Webhook>;

export interface HistoryEntry {
  id: number;
  at: string;
  actor: string;
  action: string;
  details: Record<string, unknown>;
}

export interface Pagination {
  limit: number;
  offset: number;
  total: number;
  has_more: boolean;
}

export interface ClaimPage {
  claims: Claim[];
  pagination: Pagination;
}
