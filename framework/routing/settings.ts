/** The settings that shape URLs. */
export interface RoutingSettings {
  /**
   * The form of generated URLs: `/users/edit/3` (`On`), `/index.cfm/users/edit/3` (`Partial`) or
   * `/index.cfm?controller=users&action=edit&key=3` (`Off`). All three are understood in any mode.
   */
  URLRewriting: "On" | "Partial" | "Off";
  /**
   * Obfuscates integers in URLs: `42` becomes `a01b1`. Plain numbers still work,
   * so this is not a security measure.
   */
  obfuscateUrls: boolean;
}

export const defaultRoutingSettings: RoutingSettings = { URLRewriting: "On", obfuscateUrls: false };
