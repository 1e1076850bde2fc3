const TABLES = `
create table owners (
  id text primary key,
  email text not null,
  namespace text not null constraint owners_namespace unique,
  -- The rules for new claims: see claims/policy.ts.
  policy jsonb not null default '{}',
  -- A client's preferences. The service acts on none of them.
  settings jsonb not null default '{}',
  created_at timestamptz not null
);

create table passkeys (
  id text primary key,
  owner_id text not null references owners,
  name text not null,
  public_key bytea not null,
  counter bigint not null,
  transports text[] not null,
  device_type text not null,
  backed_up boolean not null,
  created_at timestamptz not null,
  last_used_at timestamptz
);
create index on passkeys (owner_id);

-- The id is kept as a hash, so that a copy of the database, signing key and all, makes no token.
create table sessions (
  id_hash text primary key,
  owner_id text not null references owners,
  passkey_id text references passkeys on delete cascade,
  opened_at timestamptz not null,
  expires_at timestamptz not null
);
create index on sessions (owner_id);
create index on sessions (passkey_id);

create table challenges (
  challenge text primary key,
  purpose text not null,
  subject text not null,
  expires_at timestamptz not null
);
create index on challenges (expires_at);

-- Keys that every instance must share.
create table secrets (
  name text primary key,
  value bytea not null
);

-- A deleted service keeps its row, so that its slug never passes to another owner.
create table services (
  id text primary key,
  owner_id text not null references owners,
  slug text not null unique,
  name text not null,
  domain text not null,
  description text not null,
  created_at timestamptz not null,
  deleted_at timestamptz
);
create index on services (owner_id);

create table api_keys (
  id text primary key,
  service_id text not null references services,
  name text not null,
  key_hash text not null unique,
  key_prefix text not null,
  created_at timestamptz not null,
  revoked_at timestamptz
);
create index on api_keys (service_id);

create table webhooks (
  id text primary key,
  service_id text not null references services,
  url text not null,
  events text[] not null,
  secret text not null,
  auth_header text,
  auth_value text,
  active boolean not null default true,
  created_at timestamptz not null,
  last_attempt_at timestamptz,
  -- Why the latest attempt failed, if it did.
  last_error text
);
create index on webhooks (service_id);

create table claims (
  claim_id text primary key,
  position bigint generated always as identity,
  namespace text not null references owners (namespace),
  service text not null references services (slug),
  public_key text not null,
  agent_ip text not null,
  subject text,
  agent_id text,
  agent_name text,
  -- Whether the agent's own key signed the request.
  key_proven boolean not null,
  status text not null check (status in ('pending', 'approved', 'rejected', 'revoked', 'expired')),
  reason text,
  -- The number of the claim's latest event, from 1.
  sequence integer not null default 1,
  created_at timestamptz not null,
  expires_at timestamptz not null,
  approved_at timestamptz,
  revoked_at timestamptz,
  blockchain_tx_status text,
  blockchain_tx_hash text
);
create unique index claims_live on claims (namespace, service, public_key) where status in ('pending', 'approved');
create index claims_of_agent on claims (namespace, public_key, service, position);
create index claims_of_namespace on claims (namespace, status, position);
create index claims_of_service on claims (service, status, position);
create index claims_due on claims (expires_at) where status = 'pending';

-- What must reach the outside, written in the transaction that causes it.
create table outbox (
  id text primary key,
  position bigint generated always as identity,
  kind text not null check (kind in ('webhook', 'anchor')),
  webhook_id text references webhooks on delete cascade,
  claim_id text not null references claims,
  sequence integer not null,
  event text not null,
  payload jsonb not null,
  status text not null default 'pending' check (status in ('pending', 'done', 'overtaken', 'abandoned')),
  failures integer not null default 0,
  next_attempt_at timestamptz not null,
  -- When an anchor's transaction was last sent.
  sent_at timestamptz,
  created_at timestamptz not null,
  check ((kind = 'webhook') = (webhook_id is not null))
);
create index outbox_due on outbox (kind, next_attempt_at) where status = 'pending';
create index outbox_sent on outbox (sent_at) where sent_at is not null;
create index on outbox (claim_id, sequence);
create index on outbox (webhook_id, status, position);

-- Work that one instance does at a time.
create table leases (
  name text primary key,
  ends_at timestamptz not null
);

create table audit_log (
  id bigint generated always as identity primary key,
  owner_id text not null references owners,
  at timestamptz not null,
  actor text not null,
  action text not null,
  target text not null,
  details jsonb not null
);
create index on audit_log (owner_id, id);

create table nonces (
  id text primary key,
  forget_at timestamptz not null
);
create index on nonces (forget_at);

-- Supelock's keys. A revoked one keeps its row, so that its id never passes to another key.
create table actors (
  actor_id text primary key,
  public_key text not null,
  label text,
  owner text,
  created_at timestamptz not null,
  revoked_at timestamptz
);
`;

/** Version n is the first n of these. One that has been released never changes: add another. */
export const MIGRATIONS: readonly string[] = [TABLES];
