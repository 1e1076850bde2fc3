export { passroot, type PassrootOptions } from "./passroot";
export { self, type SelfOptions } from "./self";
export { zkpassport, type ZkPassportOptions } from "./zkpassport";
