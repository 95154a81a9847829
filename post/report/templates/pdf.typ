// What report.css is to the page: how its elements and their classes look on paper.
#let data = json("content.json")
#let (quiet, flag, rule, accent) = ("#5a6068", "#a33c00", "#d5d9de", "#0072b2").map(rgb)
#let alarms = (fail: ("#b3261e", "#fdf1f0"), pass: ("#007a58", "#ffffff"))
#for name in ("undecided", "incomplete", "warnings") { alarms.insert(name, ("#d55e00", "#fff4ec")) }

#set document(title: data.name, keywords: data.mark)
#set text(font: "DejaVu Sans", size: 8.5pt, fill: rgb("#22262b"), lang: "en", ligatures: false)
#set par(leading: 0.55em, spacing: 0.8em)
#set sub(typographic: false, size: 0.75em)
#set super(typographic: false, size: 0.75em)
#set page(
  paper: data.paper,
  margin: (left: 20mm, right: 15mm, top: 16mm, bottom: 20mm),
  footer: context {
    set text(7pt, quiet)
    let pages = [Page #counter(page).display() of #counter(page).final().first()]
    let made = [#data.program, #datetime.today().display()]
    let letters = data.name.clusters()
    let name = if letters.len() > 120 { letters.slice(0, 120).join() + "…" } else { data.name }
    grid(columns: (1fr, auto, auto), column-gutter: 2em, name, made, pages)
  },
)
#show heading.where(level: 1): set text(17pt)
#show heading.where(level: 2): it => block(
  width: 100%, above: 1.8em, below: 0.9em, inset: (bottom: 4pt), stroke: (bottom: 1pt + accent),
  sticky: true, text(12pt, it.body),
)
#show heading.where(level: 3): set text(9.5pt)
#show heading.where(level: 3): set block(above: 1.5em, below: 0.7em)
// A name without spaces would run off the page.
#show regex("[\w]{36,}"): it => it.text.clusters().map(box).join()

#let elements(node, ..tags) = node.children.filter(c => type(c) != str and c.tag in tags.pos())
#let words(node) = if type(node) == str { node } else { node.children.map(words).sum(default: "") }
#let cells(row) = elements(row, "th", "td")

// Figures and names get the width that they need. The rest is shared by the length of the text.
#let widths(node, rows) = {
  if "facts" in node.class { return (if "wide" in node.class { 42% } else { 20% }, 1fr) }
  let full = rows.map(cells).filter(row => row.all(cell => cell.span == 1))
  range(full.first().len()).map(index => {
    let column = full.map(row => row.at(index))
    let longest = calc.max(..column.map(cell => words(cell).clusters().len()))
    let tight = column.any(cell => "number" in cell.class or "name" in cell.class)
    if tight and longest < 28 { auto } else { calc.clamp(longest + 3, 6, 44) * 1fr }
  })
}

#let tabulated(node, shown) = {
  let head = elements(node, "thead").map(each => elements(each, "tr")).sum(default: ())
  // Rows that stay on one page together.
  let groups = elements(node, "tbody", "tr").map(
    each => if each.tag == "tr" { (each,) } else { elements(each, "tr") },
  )
  if groups == () { return }
  let row-of(row, edge, breakable) = cells(row).map(cell => {
    let fill = if "exceeded" in row.class { rgb("#fbe3e0") } else if "governs" in row.class {
      rgb("#d9eaf6")
    } else if "check" in row.class { rgb("#f2f4f6") }
    let side = if "number" in cell.class { right } else { left }
    table.cell(
      colspan: cell.span, align: side + if row in head { bottom } else { top }, fill: fill,
      stroke: (bottom: edge), inset: (bottom: if "formula" in cell.class { 7pt } else { 3.2pt }),
      breakable: breakable, shown(cell),
    )
  })
  // A first column without a width spans each group, which is what holds it together.
  let held(rows, edge) = {
    let long = rows.len() > 25 or rows.map(words).sum().len() > 2000 // for a page
    let binder = table.cell(rowspan: rows.len(), breakable: long, inset: 0pt)[]
    (binder, ..rows.map(row => row-of(row, if row == rows.last() { edge }, long))).flatten()
  }
  set text(8pt)
  block(breakable: groups.len() > 6 or "checks" in node.class or words(node).len() > 1500, table(
    columns: (0pt, ..widths(node, head + groups.sum())), stroke: none, inset: (x: 4pt, y: 3.2pt),
    ..head.map(row => table.header(..held((row,), 0.6pt))),
    ..groups.map(rows => held(rows, 0.4pt + rule)).flatten(),
  ))
}

#let pictured(node) = layout(room => {
  let tallest = (drawing: 160mm, tear: 48mm, field: 88mm).at(node.class.sum(default: ""), default: 105mm)
  let natural = measure(image(node.file))
  // A drawing's letters then match the text's.
  let widest = if "drawing" in node.class { 0.92 * natural.width } else { room.width }
  let width = calc.min(room.width, widest, natural.width * (tallest / natural.height))
  align(center, image(node.file, width: width, alt: node.alt))
})

#let tiled(node, shown) = {
  let tiles = elements(node, "div").map(tile => {
    let (label, value, remark) = elements(tile, "span", "strong").map(shown)
    stack(spacing: 5pt, text(7.5pt, quiet, label), text(10.5pt, value), text(7.5pt, quiet, remark))
  })
  let columns = (1fr,) * if tiles.len() > 4 { 3 } else { tiles.len() }
  block(breakable: false, grid(columns: columns, gutter: 4pt, inset: 6pt, stroke: 0.5pt + rule, ..tiles))
}

#let shown(node) = {
  if node == " " { return [ ] } // unlike a string, this space vanishes between blocks
  if type(node) == str { return node }
  let (tag, class) = (node.tag, node.class)
  if tag == "table" { return tabulated(node, shown) }
  if tag == "img" { return pictured(node) }
  if "headline" in class { return tiled(node, shown) }
  set text(fill: quiet) if "quiet" in class or tag == "figcaption"
  set text(fill: flag) if "flag" in class or "flags" in class
  set text(7.5pt) if tag == "figcaption" or (tag == "p" and "quiet" in class)
  set text(7.5pt) if ("small", "flags", "formula").any(each => each in class)
  set text(weight: "bold") if tag in ("th", "strong") or "verdict" in class
  set text(11.5pt, weight: "bold") if "sentence" in class
  set par(spacing: 0.6em) if "formula" in class
  let body = node.children.map(shown).join()
  if tag == "ul" {
    list(..elements(node, "li").map(shown))
  } else if tag == "ol" {
    block(sticky: true, enum(..elements(node, "li").map(shown)))
  } else if "verdict" in class or "demand" in class {
    block(sticky: true, body)
  } else if "lead" in class or "warnings" in class {
    let (line, fill) = alarms.at(class.last(), default: ("#5a6068", "#ffffff")).map(rgb)
    block(width: 100%, inset: 8pt, fill: fill, stroke: (left: 3pt + line, rest: 0.6pt + line), body)
  } else if tag in ("h1", "h2", "h3") {
    heading(level: int(tag.last()), body)
  } else if "step" in class {
    pad(left: if "where" in class { 1.5em } else { 0em }, par(hanging-indent: 1.5em, body))
  } else if tag in ("p", "figcaption") {
    par(body)
  } else if tag == "figure" {
    block(breakable: false, width: 100%, body)
  } else if tag == "sub" {
    sub(body)
  } else if tag == "sup" {
    super(body)
  } else {
    body
  }
}

#shown(data.body)
