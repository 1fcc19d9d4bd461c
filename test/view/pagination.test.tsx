import { setPagination } from "ts-wheels";
import { describe, expect, test } from "vitest";
import { fleetModels } from "./forms/fleet-models.ts";
import { each, evaluate, failure, parse, render } from "./rendering.ts";

const { Port } = await fleetModels();

function links(currentPage, totalPages, options = {}) {
  setPagination({ totalRecords: totalPages, currentPage, perPage: 1 });
  return render((h) => <h.PaginationLinks {...options} />);
}

/** The output's text, with each link in brackets. */
function outline(...call) {
  const body = parse(links(...call));
  for (const link of body.querySelectorAll("a")) link.textContent = `[${link.textContent}]`;
  return body.textContent;
}

test("a paged find is read and linked by its handle, and an unknown handle is an error", async () => {
  for (const name of ["a", "b", "c"]) await Port.create({ name });
  await Port.findAll({ page: 2, perPage: 2, handle: "ports" });
  expect(evaluate((h) => h.pagination("ports"))).toMatchObject({
    currentPage: 2,
    totalPages: 2,
    totalRecords: 3,
  });
  expect(render((h) => <h.PaginationLinks handle="ports" />)).toBeHtml(
    `<a href="/users/index?page=1">1</a>2`,
  );
  expect((await failure(() => render((h) => <h.PaginationLinks />))).code).toBe("Wheels.QueryHandleNotFound");
});

describe("PaginationLinks", () => {
  const marks = { windowSize: 1, prependToPage: "(", appendToPage: ")", anchorDivider: "~" };

  test.each([
    [1, 0, {}, ""],
    [1, 1, { prepend: "<" }, ""],
    [1, 1, { showSinglePage: true }, "1"],
    [1, 9, {}, "1[2][3] ... [9]"],
    [4, 7, {}, "[1] ... [2][3]4[5][6] ... [7]"],
    [4, 7, { divideAdjacent: false }, "[1][2][3]4[5][6][7]"],
    [5, 9, { divideAdjacent: false }, "[1] ... [3][4]5[6][7] ... [9]"],
    [3, 5, {}, "[1][2]3[4][5]"],
    [5, 9, { windowSize: 0, linkToCurrentPage: true }, "[1] ... [5] ... [9]"],
    [5, 9, { alwaysShowAnchors: false, prepend: "<", append: ">" }, "<[3][4]5[6][7]>"],
    [5, 9, marks, "([1])~([4])(5)([6])~([9])"],
    [5, 9, { ...marks, prependOnFirst: false, appendOnLast: false }, "([1])~[4])(5)([6]~([9])"],
    [5, 9, { ...marks, prependOnAnchor: false, appendOnAnchor: false }, "[1]~([4])(5)([6])~[9]"],
  ])("on page %i of %i with %j gives %j", (page, total, options, expected) => {
    expect(outline(page, total, options)).toBe(expected);
  });

  test("marks the current page, and keeps the class of the links", () => {
    const options = { class: "page", classForCurrent: "here" };
    expect(links(1, 2, options)).toBeHtml(
      `<span class="here" aria-current="page">1</span><a class="page" href="/users/index?page=2">2</a>`,
    );
    expect(each(links(1, 2, { ...options, linkToCurrentPage: true }), "a", "class")).toEqual([
      "page here",
      "page",
    ]);
  });

  test.each([
    [{ name: "p", params: "q=a b&p=7" }, "/users/index?p=2&q=a%20b"],
    [{ action: "search", params: { q: "a&b", page: "7" } }, "/users/search?page=2&q=a%26b"],
    [{ route: "paged" }, "/list/2"],
    [{ route: "about" }, "/about?page=2"],
    [{ pageNumberAsParam: false }, "/users/index/2"],
  ])("with %j links to %s", (options, href) => {
    expect(each(links(1, 2, options), "a", "href")).toEqual([href]);
  });

  test("keeps the request's own params, but for the name of its route", () => {
    setPagination({ totalRecords: 2, currentPage: 1, perPage: 1 });
    const params = { route: "home", q: "a", page: "1" };
    const html = render((h) => <h.PaginationLinks params={h.params} />, { params });
    expect(each(html, "a", "href")).toEqual(["/users/index?page=2&q=a"]);
  });

  test("puts its wrappers around the whole and around each page", () => {
    const wrapper = ({ children }) => <ul>{children}</ul>;
    const pageWrapper = ({ children, page, isCurrent }) => <li title={`${page} ${isCurrent}`}>{children}</li>;
    expect(each(links(1, 2, { wrapper, pageWrapper }), "ul > li", "title")).toEqual(["1 true", "2 false"]);
  });
});
