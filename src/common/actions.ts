const ACTION =
  /(^|[/=?&])((log|sign)[-_]?(out|off)|delete|destroy|remove|revoke|unsubscribe|disconnect|deactivate)(\.(php|aspx?|html?))?($|[/?&=#])/i;

/** Whether an address, by its words, signs out or deletes. Some apps do that on a plain GET. */
export function isAction(address: string): boolean {
  return ACTION.test(address.replace(/^\w+:\/\/[^/]*/, ""));
}
