// The token of a client's `auth`, which its requests share. For `http`.

export { Login } from "./login.ts";
