// Writing atomically and in order: locks on paths and files, pending writes, and renames. For `file`.

export { bytesOrRefusal, encode } from "./encode.ts";
export { FileLock } from "./file_lock.ts";
export { PathLocks, writes } from "./path_locks.ts";
export { noteAppend, noteRemoved, noteReplaced, realNow } from "./pending_write.ts";
export { renameNew, renameOver, retryWhileBusy } from "./rename.ts";
export { flush, writeFully, Writer } from "./writer.ts";
