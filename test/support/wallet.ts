// Drives the web wallet as a person with only a keyboard does.
import type { Frame, Locator, Page } from "playwright-core";

export const PASSPHRASE = "plum orchard at dusk";

const MAX_TABS = 40;

/** The wallet's own window, or its frame. */
type View = Page | Frame;

/** Called on each screen that a step passes through. */
export type OnScreen = (name: string) => Promise<unknown>;

/** Waits for the screen with this heading. */
export const seeScreen = (page: View, name: string): Promise<void> =>
  page.getByRole("heading", { name, exact: true }).waitFor();

/** Presses Tab until the focus is there, and so fails for whatever a keyboard cannot reach. */
export async function tabTo(target: Locator): Promise<void> {
  for (let tabs = 0; tabs < MAX_TABS; tabs++) {
    if (await target.evaluate((element) => element === document.activeElement && document.hasFocus())) return;
    await target.page().keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach ${target}.`);
}

/** Presses a button, once it is enabled. */
export async function press(page: View, name: string | RegExp): Promise<void> {
  const button = page.getByRole("button", { name, exact: true, disabled: false });
  await tabTo(button);
  // The key may close the window before it comes up again.
  await button
    .page()
    .keyboard.press("Enter")
    .catch((error) => {
      if (!button.page().isClosed()) throw error;
    });
}

export async function type(page: View, label: string, text: string): Promise<void> {
  const field = page.getByLabel(label, { exact: true });
  await tabTo(field);
  await field.page().keyboard.press("ControlOrMeta+A");
  await field.page().keyboard.insertText(text);
}

/** Picks a radio button with the arrow keys. */
export async function choose(page: View, name: RegExp): Promise<void> {
  const wanted = page.getByRole("radio", { name });
  await tabTo(page.getByRole("radio", { checked: true }));
  for (let moves = 0; moves < MAX_TABS; moves++) {
    if (await wanted.isChecked()) return;
    await wanted.page().keyboard.press("ArrowDown");
  }
  throw new Error(`The arrow keys do not reach ${wanted}.`);
}

export const readPhrase = (page: View): Promise<string[]> =>
  page.getByRole("list", { name: "Recovery phrase" }).getByRole("listitem").allTextContents();

/** From the first screen to an unlocked wallet. It gives the recovery phrase. */
export async function onboard(page: View, onScreen?: OnScreen): Promise<string> {
  await press(page, "Create a wallet");
  await seeScreen(page, "Choose a passphrase");
  await onScreen?.("passphrase");
  await type(page, "Passphrase", PASSPHRASE);
  await type(page, "Repeat the passphrase", PASSPHRASE);
  await press(page, "Continue");

  await seeScreen(page, "Write down your recovery phrase");
  await onScreen?.("phrase");
  const words = await readPhrase(page);
  await press(page, "I wrote it down");

  await seeScreen(page, "Confirm your phrase");
  await onScreen?.("confirm-phrase");
  for (const label of await page.getByText(/^Word \d+$/).allTextContents()) {
    await type(page, label, words[Number(label.slice("Word ".length)) - 1]);
  }
  await press(page, "Create the wallet");
  await page.getByRole("button", { name: "Lock", exact: true }).waitFor();
  return words.join(" ");
}

export async function unlock(page: View, passphrase = PASSPHRASE): Promise<void> {
  await seeScreen(page, "Unlock your wallet");
  await type(page, "Passphrase", passphrase);
  await press(page, "Unlock");
}

/** From the screen "Add a document", where a request leads an empty wallet. `label` is such as "Adult" or "Minor". */
export async function addTestPerson(page: View, label: string, onScreen?: OnScreen): Promise<void> {
  await seeScreen(page, "Add a document");
  await onScreen?.("add-document");
  await press(page, /^Test person/);
  await seeScreen(page, "Choose a test person");
  await onScreen?.("test-person");
  await choose(page, new RegExp(`^${label} `));
  await press(page, "Add");
}

/** Confirms the request under review, and waits until its proof is sent. A refusal fails at once, in its own words. */
export async function confirmRequest(page: View, onScreen?: OnScreen): Promise<void> {
  await seeScreen(page, "Review this request");
  await press(page, "Confirm");
  if (onScreen) await seeScreen(page, "Proving").then(() => onScreen("progress"));
  await page.getByRole("button", { name: /^(Done|Close)$/ }).waitFor({ timeout: 0 });
  const said = await page.getByRole("main").innerText();
  if (!said.startsWith("Proof sent")) throw new Error(`The wallet says: ${said}`);
}
