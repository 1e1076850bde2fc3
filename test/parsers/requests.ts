import { parseWalletConfig } from "../../sdk/holder/browser/config";
import {
  encodeProofResult,
  encodeRequestLink,
  parseProofRequest,
  parseProofResult,
  parseRequestLink,
} from "../../sdk/holder/requests";
import { FOR_BACKEND, FOR_CONTRACT, NETWORK, SUCCESS } from "../holder/requests-samples";
import { JSON_TEXT, ofJson, TEXT, type Parser } from "./parser";

export const requestParsers: Record<string, Parser> = {
  "a proof request for a contract": ofJson(
    () => ({ ...FOR_CONTRACT, callback: FOR_BACKEND.endpoint }),
    parseProofRequest,
    300,
  ),
  "a proof request for a backend": ofJson(() => FOR_BACKEND, parseProofRequest, 300),
  "a proof request's link": {
    original: () => encodeRequestLink("https://wallet.example/", FOR_BACKEND),
    read: (file) => parseRequestLink(`${file}`),
    mutators: TEXT,
    mutants: 300,
    room: 3500,
  },
  "a proof request's result": {
    original: () => encodeProofResult(SUCCESS),
    read: (file) => parseProofResult(`${file}`),
    mutators: JSON_TEXT,
    mutants: 300,
    room: 7000,
  },
  "a web wallet's configuration": {
    original: () => JSON.stringify({ version: 1, networks: [NETWORK] }),
    read: (file) => parseWalletConfig(`${file}`),
    mutators: JSON_TEXT,
    mutants: 300,
  },
};
