// The server's JSON routes, with the types of their replies.
import { call } from "./server.mjs";

/** @import { Notice, Replies } from "../messages.d.ts" */
/** @typedef {{ error: string, notices?: Notice[], lost?: boolean }} Failure `lost` says that the server did not answer. */

/**
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {object} body
 * @returns {Promise<Replies[Route] | Failure>}
 */
export const ask = (route, body) => call(route, body);

/** @param {number} milliseconds */
export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
