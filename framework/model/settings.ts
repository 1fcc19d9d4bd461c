export interface ModelSettings { timeZone: string; cacheQueries: boolean }
export const defaultModelSettings: ModelSettings = { timeZone: "UTC", cacheQueries: true };
export interface ModelArgumentDefaults {}
