// Calls to the system: paths, platforms, open files, and the failures that come of them. For `file`.

export { basename, dirname } from "./_deps.ts";
export { atPath, attempt, cannotRead, operation, pathText } from "./attempt.ts";
export { byName, entriesOf, type Entry, isSame, isWithin, join } from "./entries.ts";
export {
  type Action,
  cannot,
  failureOf,
  mayBeMisnamed,
  NO_FOLDER,
  Refusal,
  refusal,
  refusalOf,
  unlessMissing,
} from "./failure.ts";
export { actionOn, appending, closeOnce, type Handle, openHandle } from "./handle.ts";
export {
  alreadyThere,
  checkMode,
  followLinks,
  keepOwner,
  rethrowNoFolder,
  setMode,
  syncFolderOf,
  tempBeside,
} from "./placing.ts";
export { comparable, endsInSeparator, folded, isBusy, isDescriptor, isDevice, isPlainName } from "./platform.ts";
export { entryAt, nameEntry, nameTarget, type PathNames } from "./real_path.ts";
export { FileSession } from "./session.ts";
export { userFolder } from "./user_folder.ts";
