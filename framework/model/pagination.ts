export function pagination(_handle = "query") { return { currentPage: 1, totalPages: 0, totalRecords: 0, perPage: 10, startRow: 1, endRow: 1 }; }
