import { DELIMITER, isAbsolute, join } from "./_deps.ts";

/** Where a program is in our own PATH. It throws if it may not look. */
export function which(name: string): string | undefined {
  const endings = Deno.build.os === "windows" ? [".com", ".exe", ".bat", ".cmd", ""] : [""];
  const folders = (Deno.env.get("PATH") ?? "").split(DELIMITER).filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    const { isFile, mode } = Deno.statSync(path);
    return isFile && (Deno.build.os === "windows" || (mode! & 0o111) !== 0);
  } catch (thrown) {
    if (thrown instanceof Deno.errors.NotCapable) throw thrown;
    return false;
  }
}
