// Locks a checkout, prints its own process id, and waits to be killed.
import { lockCheckout } from "../../../src/git/lock.js";

await lockCheckout(JSON.parse(process.argv[2]));
console.log(String(process.pid));
setTimeout(() => {}, 120_000);
