// What all layers share: the model, its failures, and what a repository must do.

import { type Either, type IO, type Option, TaggedError } from "@penstock/fp";

export interface User {
  readonly id: number;
  readonly name: string;
  readonly email: string;
}

export type NewUser = Omit<User, "id">;

export interface Page {
  /** The id after which the page starts. */
  readonly after: number;
  readonly limit: number;
}

export class NotFound extends TaggedError {
  readonly _tag = "NotFound";
  constructor(readonly id: number | string) {
    super(`There is no user ${id}`);
  }
}

export class Invalid extends TaggedError {
  readonly _tag = "Invalid";
  constructor(readonly issues: readonly Either.Issue[]) {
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
  readonly insert: (user: NewUser) => IO<Duplicate | DatabaseFault, User>;
  readonly update: (user: User) => IO<Duplicate | DatabaseFault, Option<User>>;
  readonly remove: (id: number) => IO<DatabaseFault, Option<User>>;
}
