// The page of a 511. Its script and style never change and the browser draws the QR codes, so a page costs only text.
import type { ChallengeView } from "../provider";
import { SCRIPT, SCRIPT_HASH, STYLE, STYLE_HASH } from "./assets.generated";

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  `script-src '${SCRIPT_HASH}'`,
  `style-src '${STYLE_HASH}'`,
  "img-src data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

/** For an element's content, and for an attribute in double quotes. */
const text = (value: string): string => value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const icon = (path: string): string =>
  `<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`;
const LOCK = icon("M5 11h14v10H5zm3 0V7a4 4 0 0 1 8 0v4");
const CHECK = icon("m5 12.5 4.5 4.5L19 7.5");

function offerOf({ label, link, note, beginUrl }: ChallengeView["offers"][number]): string {
  const name = text(label);
  const href = link === undefined ? "hidden" : `href="${text(link)}"`;
  const begin = `<button class="button" type="button" data-begin="${text(beginUrl ?? "")}">Get a code</button>`;
  return `<div class="offer stack">
${note === undefined ? "" : `<p class="notice warning">${text(note)}</p>`}
<a class="button primary" ${href} target="_blank" rel="noopener noreferrer">Open the ${name}<span class="visually-hidden"> in a new tab</span></a>
<figure class="stack tight" hidden><img class="qr" alt="QR code that opens the ${name}"><figcaption class="muted small">Or scan this with your phone.</figcaption></figure>
${beginUrl === undefined ? "" : `${begin}<p class="notice danger" role="alert"></p>`}
</div>`;
}

/** Several are folded, one open at a time, so that a camera sees one code. */
function offersOf(offers: ChallengeView["offers"]): string {
  if (offers.length === 1) return offers.map(offerOf).join("");
  const folded = offers.map(
    (offer, i) =>
      `<details name="app"${i === 0 ? " open" : ""}><summary>${text(offer.label)}</summary>${offerOf(offer)}</details>`,
  );
  return `<div>${folded.join("")}</div>`;
}

export function renderPage(view: ChallengeView, origin: string): { html: string; contentSecurityPolicy: string } {
  const host = text(new URL(origin).host);
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Verify to continue to ${host}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<div class="page">
<header class="masthead"><p class="brand">${LOCK}${host}</p></header>
<main data-events="${text(view.eventsUrl)}" data-claim="${text(view.claimUrl)}" data-token="${text(view.token)}" data-expires-in="${view.expiresIn}">
<div class="stack">
<h1>Verify to continue</h1>
<section class="card stack" aria-labelledby="asked">
<h2 id="asked">This site asks you to prove that</h2>
<ul class="points">${view.asked.map((sentence) => `<li>${CHECK}<span>${text(sentence)}</span></li>`).join("")}</ul>
</section>
<p class="muted small">The site never sees your document. It gets a proof, and an id by which it knows you when you return. No other site gets that id.</p>
<noscript><p class="notice danger">This page needs JavaScript to receive your proof. Turn it on, and reload.</p></noscript>
</div>
<section id="answer" class="card stack" aria-labelledby="how" hidden>
<h2 id="how">${view.offers.length === 1 ? "Make the proof" : "Choose an app"}</h2>
<div id="progress" class="notice"><span id="spinner" class="spinner"></span><p id="status" role="status"></p><span id="time" class="muted" role="timer"></span></div>
<div id="offers">${offersOf(view.offers)}</div>
<button id="again" class="button primary" type="button" hidden>Start again</button>
</section>
</main>
</div>
<script>${SCRIPT}</script>
</body>
</html>
`;
  return { html, contentSecurityPolicy: CONTENT_SECURITY_POLICY };
}
