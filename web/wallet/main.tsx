import { render } from "preact";
import { App } from "./app";
import "./wallet.css";

// Whoever opened this window can change its fragment. No request may take another's place under the person's finger.
window.addEventListener("hashchange", () => window.location.reload());

render(<App />, document.body);
