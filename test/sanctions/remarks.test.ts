import { expect } from "chai";
import { parseRemarks } from "../../sdk/sanctions/treasury/remarks";

const NOTHING = { weakAliases: [], birthDates: [], documents: [], nationalities: [], unread: [] };
const born = (date: unknown) => ({ birthDates: [date] });
const holds = (number: string, country?: string) => ({ documents: [{ number, ...(country && { country }) }] });

const CASES: [remarks: string, facts: object][] = [
  ["DOB 08 Sep 1966.", born("1966-09-08")],
  ["alt. DOB 8 September 1966", born("1966-09-08")],
  ["DOB Oct 1966", born("1966-10")],
  ["DOB 1984", born("1984")],
  ["DOB 1981 to 1983", born({ from: "1981", to: "1983" })],
  ["DOB Mar 1962 to 05 Feb 1963", born({ from: "1962-03", to: "1963-02-05" })],
  ["DOB circa 01 Jan 1961", born({ from: "1961-01-01", to: "1961-01-01", circa: true })],
  ["DOB circa 1979-1982", born({ from: "1979", to: "1982", circa: true })],
  ["DOB 01/02/1970", { unread: ["birthDate"] }],
  ["DOB 08 Sec 1966", { unread: ["birthDate"] }],
  ["POB CORDOBA 1970; Dobrich office", {}],
  ["a.k.a. ''ABD-AL-'MADEUP'; f.k.a. 'MADEUP, Jo'.", { weakAliases: ["'ABD-AL-'MADEUP", "MADEUP, Jo"] }],
  ["nationality Burma; alt. citizen Korea, South", { nationalities: ["MMR", "KOR"] }],
  ["Passport Z900001 (Germany) issued 01 Jan 2001 expires 01 Jan 2011", holds("Z900001", "DEU")],
  ["alt. Passport Z 900001 expires 2011", holds("Z 900001")],
  ["Passport Z900001 issued in Nowhere (Kosovo)", holds("Z900001", "RKS")],
  ["Passport No.: 900001, Eritrea, Issue Date 21 August 2006", holds("900001, Eritrea", "ERI")],
  ["British National Overseas Passport 900001 (United Kingdom)", holds("900001", "GBR")],
  ["Passport 900001 (Cabo Verde.  Previously Cape Verde.)", holds("900001", "CPV")],
  ["National ID No. Z900001(9) (Hong Kong)", holds("Z900001(9)", "HKG")],
  ["C.U.R.P. # ZZZZ900001 (Mexico)", holds("ZZZZ900001", "MEX")],
  ["Passport 900001 (Atlantis)", { ...holds("900001"), unread: ["country"] }],
  ["Passport 900001 (Congo)", { ...holds("900001"), unread: ["country"] }],
  ["SSN 900-00-0001 (United States); Phone Number 9000001", { unread: ["documentKind"] }],
];

describe("Treasury's remarks", () => {
  for (const [remarks, facts] of CASES) {
    it(`reads "${remarks}"`, () => expect(parseRemarks(remarks)).to.deep.equal({ ...NOTHING, ...facts }));
  }
});
