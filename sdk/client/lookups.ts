import type { Client } from "viem";

/**
 * The same client, deaf to a contract that reverts with an address to fetch (ERC-3668). viem would fetch it, and so show
 * the holder's network address to whoever wrote the contract. A client's own `call` is bound to its old settings.
 */
export const withoutLookups = (client: Client): Client => ({ ...client, ccipRead: false, call: undefined }) as Client;
