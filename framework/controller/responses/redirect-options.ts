/** What `redirectTo` takes besides the options of `URLFor`. */
export interface RedirectOptions {
  /**
   * True redirects to the referring page, if it is on this site. Otherwise the other options apply, or the
   * home page if there are none.
   */
  readonly back?: boolean;
  /** A path or URL to redirect to, used as given. */
  readonly url?: string;
  /** True lets `url` point to another site. By default that is refused, since the URL may be user input. */
  readonly allowOtherHost?: boolean;
  /** Default 302 after a GET, and 303 after any other method. */
  readonly statusCode?: number;
}
