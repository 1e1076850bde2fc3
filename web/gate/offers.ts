import { linkToQrSvg } from "../../sdk/holder/requests/qr";
import { find, postToken } from "./elements";

function showLink(offer: Element, link: string): void {
  const anchor = find("a", offer);
  anchor.setAttribute("href", link);
  anchor.hidden = false;
  try {
    find("img", offer).setAttribute("src", `data:image/svg+xml,${encodeURIComponent(linkToQrSvg(link))}`);
    find("figure", offer).hidden = false;
  } catch {
    // A link that is too long for a QR code still opens.
  }
}

/** For an app whose link costs the server a connection, and so is made only on request. */
async function begin(offer: Element, button: HTMLElement): Promise<void> {
  if (button.ariaDisabled === "true") return;
  const alert = find("[role=alert]", offer);
  [button.ariaDisabled, button.textContent, alert.textContent] = ["true", "Getting a code…", ""];
  const { link, reason = "The site did not answer. Try again." } = await postToken(button.dataset.begin ?? "");
  [button.ariaDisabled, button.textContent] = ["false", "Get a new code"];
  if (link === undefined) return void (alert.textContent = reason);
  showLink(offer, link);
  find("a", offer).focus();
}

export function showOffers(): void {
  document.querySelectorAll(".offer").forEach((offer) => {
    const link = find("a", offer).getAttribute("href");
    if (link !== null) showLink(offer, link);
    const button = offer.querySelector("button");
    button?.addEventListener("click", () => void begin(offer, button));
  });
}
