// What differs between systems. Each function takes the system as a parameter, so that any can be tested on any.

export type OS = typeof Deno.build.os;

/** Whether a path ends in a separator, and so can only name a folder. */
export function endsInSeparator(path: string, os: OS = Deno.build.os): boolean {
  return path.endsWith("/") || (os === "windows" && path.endsWith("\\"));
}

/** A path without its final separators. A root keeps its own, since `C:` is the current folder of that drive. */
export function withoutFinalSeparators(path: string, os: OS = Deno.build.os): string {
  let end = path.length;
  while (end > 1 && endsInSeparator(path[end - 1]!, os)) end--;
  return os === "windows" && path[end - 1] === ":" ? path : path.slice(0, end);
}

/** Whether the last name is `.` or `..`. Windows drops final dots and spaces, and reads a bare drive as its `.`. */
export function endsInDots(path: string, os: OS = Deno.build.os): boolean {
  const dots = os === "windows" ? /(^|[/\\]|^[a-z]:)[. ]+$|^[a-z]:$/i : /(^|\/)\.\.?$/;
  return dots.test(withoutFinalSeparators(path, os));
}

/** Whether a path names something that is already open, or is the kernel's. Replacing it would cut its owner off. */
export function isDescriptor(path: string, os: OS = Deno.build.os): boolean {
  return os === "windows" ? isDevice(path, os) : /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/|sys\/)/.test(path);
}

/** Whether a path is a device or a pipe by its name alone. Windows has such names, and `stat` fails on them. */
export function isDevice(path: string, os: OS = Deno.build.os): boolean {
  return os === "windows" &&
    /^[/\\]{2}[.?][/\\]pipe[/\\]|(^|[/\\])(nul|con|conin\$|conout\$|prn|aux|com[1-9]|lpt[1-9])$/i.test(path);
}

/** Whether a name from a `/`-separated path is just the name of one entry to the system too. */
export function isPlainName(name: string, os: OS = Deno.build.os): boolean {
  return os !== "windows" || !(/[\\:]|[. ]$/.test(name) || isDevice(name, os));
}

/** The same for all names that differ only in case or in Unicode form. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}

/** The same for all spellings of a path that the system's usual file system takes for one. */
export function comparable(path: string, os: OS = Deno.build.os): string {
  return os === "windows" || os === "darwin" ? folded(path) : path;
}

/** Whether an error may only mean that another program has the file open. Windows reports that as a denial too. */
export function isBusy(thrown: unknown, os: OS = Deno.build.os): boolean {
  const { name, code } = (thrown ?? {}) as { name?: string; code?: string };
  return name === "Busy" || code === "EBUSY" || (os === "windows" && name === "PermissionDenied");
}
