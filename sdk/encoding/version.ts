/** Why a parsed file is beyond this release, as a clause, if it names a later version than `known`. */
export function laterVersionFault(json: unknown, known: number): string | undefined {
  const { version } = Object(json) as { version?: unknown };
  if (typeof version !== "number" || version <= known) return undefined;
  return `is in version ${version} of its format, and this passroot reads ${known}`;
}
