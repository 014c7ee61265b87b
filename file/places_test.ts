import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { script } from "../tests/_process.ts";
import { userFolder } from "./_system/user_folder.ts";

const folders = (os: typeof Deno.build.os, env: Record<string, string>) =>
  (["home", "cache", "config"] as const).map((kind) => userFolder(kind, os, (name) => env[name]));

Deno.test("the user's folders follow the XDG, macOS and Windows rules", () => {
  const env = {
    HOME: "/h",
    XDG_CACHE_HOME: "/c",
    XDG_CONFIG_HOME: "/x",
    USERPROFILE: "C:\\u",
    LOCALAPPDATA: "C:\\l",
    APPDATA: "C:\\r",
  };
  assertEquals(folders("linux", env), ["/h", "/c", "/x"]);
  assertEquals(folders("freebsd", { HOME: "/h", XDG_CACHE_HOME: "", XDG_CONFIG_HOME: "relative" }), [
    "/h",
    "/h/.cache",
    "/h/.config",
  ]);
  assertEquals(folders("darwin", env), ["/h", "/h/Library/Caches", "/h/Library/Application Support"]);
  assertEquals(folders("windows", env), ["C:\\u", "C:\\l", "C:\\r"]);
  for (const os of ["linux", "darwin", "windows"] as const) assertThrows(() => folders(os, { HOME: "" }));
});

Deno.test("the user's folders are read at each run, and a missing variable or permission is named", async () => {
  const source = `
    Deno.env.set("HOME", "/h");
    Deno.env.delete("XDG_CACHE_HOME");
    console.log(Either.getOrThrow(await File.userCacheDir));
    Deno.env.delete("HOME");
    for (const io of [File.userHomeDir, File.userConfigDir]) console.log((await io).left.message);`;
  const [cache, home, config] = (await script(source, ["--allow-env=HOME,XDG_CACHE_HOME"]).ended).stdout.split("\n");
  assertEquals(cache, "/h/.cache");
  assertStringIncludes(home, "HOME is not set");
  assertStringIncludes(config, "--allow-env");
});
