import type { SessionService } from "../controller/session-service.ts";
import { endedCookieName, readSessionCookies, writeSessionCookies } from "./cookies.ts";
import { encodeData, NO_DATA } from "./data.ts";
import type { Session } from "./session.ts";
import type { Sessions } from "./sessions.ts";
import type { SessionSettings } from "./settings.ts";

/** Loads and saves sessions through a request's cookies. */
export function sessionServiceFor(sessions: Sessions, settings: SessionSettings): SessionService<Session> {
  return {
    blank: () => sessions.blank(),
    load(cookies) {
      const cookie = readSessionCookies(cookies, settings);
      return cookie ? sessions.load(cookie, cookies.get(endedCookieName(settings))) : undefined;
    },
    async save(session, cookies, events) {
      if (session.isNew && !session.isEmpty) await events.run("onSessionStart", session.data);
      const cookie = await session.commit();
      if (cookie !== undefined) writeSessionCookies(cookies, settings, cookie);
      if (session.endedId) cookies.set(endedCookieName(settings), session.endedId);
    },
    serialize(data) {
      const text = encodeData(data);
      return text === NO_DATA ? undefined : text;
    },
  };
}
