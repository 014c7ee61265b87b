/** A path, absolute or relative to the current folder, or a `file:` URL. */
export type Path = string | URL;
