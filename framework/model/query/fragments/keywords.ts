const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Keywords that are never read as a property, unless quoted. */
export const RESERVED =
  words(`and or not null is in like ilike between case when then else end as escape true false
  select exists distinct asc desc`);

/** Keywords that are read as a property if the model has one of that name. */
export const OTHER_KEYWORDS =
  words(`all any some array at time zone interval from for to by order over partition filter where
  nulls first last collate nocase binary glob regexp rlike similar match against mode natural language boolean div mod xor
  current_date current_time current_timestamp localtime localtimestamp sysdate date timestamp unknown leading trailing both
  year quarter month week day hour minute second microsecond epoch dow doy precision varying integer signed unsigned e n x`);
