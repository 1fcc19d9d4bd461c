/** The settings of sessions. */
export interface SessionSettings {
  /** Where sessions are kept: in an encrypted cookie, in the `wheels_sessions` table, or in Redis. */
  sessionStorage: "cookie" | "database" | "redis";
  /** The minutes without a request after which a session ends. */
  sessionTimeout: number;
  /** The name of the session's cookie. */
  sessionCookieName: string;
}

export const defaultSessionSettings: SessionSettings = {
  sessionStorage: "cookie",
  sessionTimeout: 120,
  sessionCookieName: "wheels_session",
};
