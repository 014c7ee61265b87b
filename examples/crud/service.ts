// The rules. This layer knows neither HTTP nor SQL, and asks its environment for a repository.

import { Either, IO, type Option } from "@penstock/fp";
import { Invalid, type NewUser, NotFound, type Page, type Repository, type User } from "./users.ts";

export interface Services {
  readonly users: Repository;
}

export const getUser = IO.fn(function* (id: number) {
  const { users } = yield* IO.ask<Services>();
  return yield* found(id, yield* users.find(id));
});

export const listUsers = IO.fn(function* (page: Page) {
  const { users } = yield* IO.ask<Services>();
  return yield* users.list(page);
});

export const createUser = IO.fn(function* (input: NewUser) {
  const { users } = yield* IO.ask<Services>();
  return yield* users.insert(yield* validate(input));
});

export const updateUser = IO.fn(function* (id: number, input: NewUser) {
  const { users } = yield* IO.ask<Services>();
  return yield* found(id, yield* users.update({ id, ...yield* validate(input) }));
});

export const deleteUser = IO.fn(function* (id: number) {
  const { users } = yield* IO.ask<Services>();
  return yield* found(id, yield* users.remove(id));
});

function found(id: number, user: Option<User>): Either<NotFound, User> {
  return user._tag === "Some" ? Either.right(user.value) : Either.left(new NotFound(id));
}

function validate(input: NewUser): Either<Invalid, NewUser> {
  const name = input.name.trim();
  const email = input.email.trim().toLowerCase();
  const issues: Either.Issue[] = [];
  if (!/^[^\p{Cc}\p{Cs}]{1,200}$/u.test(name)) {
    issues.push({ path: ["name"], message: "The name must be 1 to 200 printable characters" });
  }
  if (!/^[^\s@\p{C}]{1,64}@[^\s@\p{C}]{1,255}$/u.test(email)) {
    issues.push({ path: ["email"], message: "The email must be an address" });
  }
  return issues.length === 0 ? Either.right({ name, email }) : Either.left(new Invalid(issues));
}
