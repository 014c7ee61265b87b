import { Refusal } from "./failure.ts";

/** Finds a folder of the user by the rules of a system. Throws a Refusal if the variable that it needs is unset. */
export function userFolder(
  kind: "home" | "cache" | "config",
  os: typeof Deno.build.os,
  variable: (name: string) => string | undefined,
): string {
  function required(name: string): string {
    const value = variable(name);
    if (!value) throw new Refusal("NotFound", `the environment variable ${name} is not set`);
    return value;
  }
  const inHome = (path: string) => `${required("HOME").replace(/\/+$/, "")}/${path}`;

  if (os === "windows") return required({ home: "USERPROFILE", cache: "LOCALAPPDATA", config: "APPDATA" }[kind]);
  if (kind === "home") return required("HOME");
  if (os === "darwin") return inHome(kind === "cache" ? "Library/Caches" : "Library/Application Support");
  // The XDG specification says to ignore a relative path.
  const chosen = variable(`XDG_${kind.toUpperCase()}_HOME`);
  return chosen?.startsWith("/") ? chosen : inHome(`.${kind}`);
}
