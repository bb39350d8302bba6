import { UserError } from "../common/user-error.js";

/** One page could not be shot. The other pages go on. */
export class PageFailure extends UserError {}

/** The app says that the page does not exist. If only one side says so, that is a result and not an error. */
export class MissingPage extends PageFailure {
  constructor(problem: string, fix = "Check the path, and that the page exists on this instance.") {
    super(problem, fix);
  }
}
