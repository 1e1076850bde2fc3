import { gadget } from "./support";
import { sweeps } from "./sweep-cases";

describe("circuit gadgets, each alone", () => {
  for (const [file, templates] of Object.entries(sweeps())) {
    for (const [template, [parameters, input, free]] of Object.entries(templates)) {
      it(`${template} pins every hint`, () => gadget(file, template, parameters).pinsEveryHint(input, free));
    }
  }
});
