import { UserError } from "../common/user-error.js";

/** One page could not be shot. The other pages go on. */
export class PageFailure extends UserError {}

/** The app says that there is no such page, which on one side alone is a result rather than an error. */
export class MissingPage extends PageFailure {
  constructor(problem: string, fix = "Check the path, and that the page exists on this instance.") {
    super(problem, fix);
  }
}
