import { buildModule } from "@nomicfoundation/ignition-core";

/** Deploys the record that `passroot serve` anchors claims in, sending from `account`. */
export default buildModule("ClaimAnchors", (m) => ({
  anchors: m.contract("ClaimAnchors", [m.getParameter("admin", m.getAccount(0)), m.getParameter("account")]),
}));
