/** What `redirectTo` takes besides the options of `URLFor`. */
export interface RedirectOptions {
  /** True goes to the page the visitor came from, if that is on this site; else to the other options, or home. */
  readonly back?: boolean;
  /** A path or URL to go to as it stands. */
  readonly url?: string;
  /** True lets `url` lead to another site. Without it that is refused, since a visitor may have chosen the URL. */
  readonly allowOtherHost?: boolean;
  /** Default 302 after a GET, and 303 after any other method. */
  readonly statusCode?: number;
}
