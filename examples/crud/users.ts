// What all layers share: the model, its failures, and what a repository must do.

import { type IO, type Option, TaggedError } from "@penstock/fp";

export type Caller = "user" | "admin";

export interface User {
  readonly id: number;
  readonly name: string;
  readonly email: string;
  /** Who made the record. */
  readonly owner: Caller;
}

export type NewUser = Pick<User, "name" | "email">;

export interface Page {
  /** The id after which the page starts. */
  readonly after: number;
  readonly limit: number;
}

export class SignedOut extends TaggedError {
  readonly _tag = "SignedOut";
  override message = "The request needs a bearer token that is known";
}

export class Forbidden extends TaggedError {
  readonly _tag = "Forbidden";
  override message = "The credentials do not allow this";
}

export class NotFound extends TaggedError {
  readonly _tag = "NotFound";
  constructor(readonly id: string) {
    super(`There is no user ${id}`);
  }
}

export class Invalid extends TaggedError {
  readonly _tag = "Invalid";
  constructor(readonly issues: { path: string[]; message: string }[]) {
    super(issues.map(({ message }) => message).join("; "));
  }
}

export class Duplicate extends TaggedError {
  readonly _tag = "Duplicate";
  constructor(readonly email: string) {
    super(`${email} is taken`);
  }
}

export class DatabaseFault extends TaggedError {
  readonly _tag = "DatabaseFault";
  constructor(cause: Error) {
    super("The database failed", { cause });
  }
}

export interface Repository {
  readonly find: (id: number) => IO<DatabaseFault, Option<User>>;
  readonly list: (page: Page) => IO<DatabaseFault, User[]>;
  readonly insert: (user: Omit<User, "id">) => IO<Duplicate | DatabaseFault, User>;
  readonly update: (user: User) => IO<Duplicate | DatabaseFault, Option<User>>;
  readonly remove: (id: number) => IO<DatabaseFault, Option<User>>;
}
