/** A copy counts as fresh while it is proved to hold all that the routers had sent this long ago. */
export const MAX_LAG_MS = 4000;
