import { type IO, tryCatch } from "../io/mod.ts";
import { failureOf, userFolder } from "./_system/mod.ts";
import type { FileError } from "./error.ts";

/** The user's home folder: `$HOME`, or `%USERPROFILE%` on Windows. It needs `--allow-env` for that variable. */
export const userHomeDir: IO<FileError, string> = /* @__PURE__ */ place("home");

/**
 * The folder for the user's caches, in which a program makes one of its own: `$XDG_CACHE_HOME` or else `~/.cache`,
 * `~/Library/Caches` on macOS, and `%LOCALAPPDATA%` on Windows.
 */
export const userCacheDir: IO<FileError, string> = /* @__PURE__ */ place("cache");

/**
 * The folder for the user's settings, in which a program makes one of its own: `$XDG_CONFIG_HOME` or else `~/.config`,
 * `~/Library/Application Support` on macOS, and `%APPDATA%` on Windows.
 */
export const userConfigDir: IO<FileError, string> = /* @__PURE__ */ place("config");

function place(kind: "home" | "cache" | "config"): IO<FileError, string> {
  return tryCatch(
    () => userFolder(kind, Deno.build.os, (name) => Deno.env.get(name)),
    (thrown) => failureOf({ operation: "find the user's folder", path: kind }, thrown),
  );
}
