// The script of the gate's 511 page: it waits for the proof, claims it, and reloads.
// After a change in this folder, run `npm run generate:gate-page`.
import { claimUrl, eventsUrl, expiresIn, find, postToken } from "./elements";
import { showOffers } from "./offers";

const RETRY_MS = 3000;
const EXPIRED = "This request has expired.";

const deadline = Date.now() + Number(expiresIn) * 1000;
let phase: "waiting" | "claiming" | "ended" = "waiting";
let stream: EventSource | undefined;
let retry: number | undefined;
/** Whether the visitor has used this tab, which then listens on while another shows the wallet. */
let isInUse = false;

function say(message: string, tone: "plain" | "good" | "warning" | "danger" = "plain"): void {
  // The same words again would be read out again.
  if (find("#status").textContent !== message) find("#status").textContent = message;
  find("#progress").className = `notice ${tone}`;
}

function stopListening(): void {
  stream?.close();
  clearTimeout(retry);
}

function end(message: string, tone: "warning" | "danger"): void {
  phase = "ended";
  stopListening();
  say(message, tone);
  for (const part of ["#offers", "#spinner", "#time"]) find(part).hidden = true;
  find("#how").textContent = "Not verified";
  find("#again").hidden = false;
  find("#again").focus();
}

async function claim(): Promise<void> {
  phase = "claiming";
  stopListening();
  const { status, reason = "The site refused the proof." } = await postToken(claimUrl);
  if (status === 200) {
    say("Verified. Opening the page…", "good");
    location.reload();
  } else if ((status === 0 || status === 429 || status >= 500) && Date.now() < deadline) {
    say("The site is not answering. Trying again…", "warning");
    retry = window.setTimeout(() => void claim(), RETRY_MS);
  } else if (status === 403) end(reason, "danger");
  else end(EXPIRED, "warning");
}

function listen(): void {
  if (phase !== "waiting") return;
  stopListening();
  // Over HTTP/1.1 a browser has six connections to a host, and forgotten tabs must not hold them all.
  if (document.hidden && !isInUse) return;
  const reconnect = (): void => {
    stopListening();
    retry = window.setTimeout(listen, RETRY_MS);
    say("Connection lost. Reconnecting…", "warning");
  };
  let isHealthy = false;
  stream = new EventSource(eventsUrl);
  stream.onmessage = ({ data }: MessageEvent<string>) => {
    const { state } = JSON.parse(data) as { state: string };
    isHealthy = state === "pending";
    if (isHealthy) say("Waiting for your proof…");
    else if (state === "verified") void claim();
    else if (state === "expired") end(EXPIRED, "warning");
    else reconnect();
  };
  stream.onerror = () => {
    // The server ends a healthy stream now and then, and the browser opens the next one by itself.
    if (!isHealthy || stream?.readyState === EventSource.CLOSED) reconnect();
    isHealthy = false;
  };
}

function tick(): void {
  if (phase !== "waiting") return;
  const left = Math.ceil((deadline - Date.now()) / 1000);
  // A proof may have come while a phone had this page asleep.
  if (left <= 0) return void claim();
  find("#time").textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")} left`;
  setTimeout(tick, 1000);
}

showOffers();
find("#answer").hidden = false;
find("#offers").addEventListener("click", () => (isInUse = true));
find("#again").addEventListener("click", () => location.reload());
document.addEventListener("visibilitychange", listen);
say("Connecting…");
listen();
tick();
