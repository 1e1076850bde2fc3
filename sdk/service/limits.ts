/** Sigilum's figures, except those marked as ours. */
export const DEFAULT_LIMITS = {
  /** Approved agents of one namespace at one service. */
  agentsPerService: 10,
  /** Services at which one namespace has approved agents. */
  servicesPerNamespace: 10,
  pendingPerNamespace: 20,
  keysPerService: 2,
  webhooksPerService: 5,
  /** Ours: sign-up closes once there are this many. */
  owners: 100_000,
  /** Ours: the slugs that one owner holds, those of deleted services included. */
  servicesPerOwner: 100,
  /** Ours: the ids in Supelock's registry, revoked ones included. */
  actors: 100_000,
  /** Ours: what the operator's account pays for. Revoking an anchored approval never waits for room. */
  anchorsPerDay: 10_000,
  servicePerMinute: 1_000,
  ownerPerMinute: 100,
  verifyPerMinute: 2_000,
  /** Ours: requests from one address that need no credentials, or bring bad ones. */
  anonymousPerMinute: 300,
  /** Ours. */
  bodyBytes: 65_536,
};

export type Limits = typeof DEFAULT_LIMITS;
