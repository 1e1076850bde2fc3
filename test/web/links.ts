import type { Page } from "playwright-core";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { createProofRequest, encodeRequestLink } from "../../sdk/holder/requests";
import type { Device } from "./audit";

/** A link to the dev wallet, with a request of these fields. */
export function linkTo({ chainId, scopeSeed, accounts, walletUrl }: DevConfig, fields: object): string {
  const request = createProofRequest({ appName: "App", chainId, scopeSeed, user: accounts[1], ...fields } as never);
  return encodeRequestLink(walletUrl, request);
}

export async function openPage(device: Device, url: string): Promise<Page> {
  const page = await device.context.newPage();
  await page.goto(url);
  return page;
}
