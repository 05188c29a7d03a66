// The PDF. Every string in report.json is shown as it is: none is evaluated.
#let report = json("report.json")
#let brand = rgb("#12344d")
#let accent = rgb("#0b6aa2")
#let muted = rgb("#55636e")
#let rule = 0.5pt + rgb("#d9e0e6")
#let pale = rgb("#f1f5f8")

#set document(title: report.title + ": " + report.edition, author: report.organisation)
#set text(font: ("Source Sans Pro", "DejaVu Sans"), size: 10pt, fill: rgb("#1d2b36"), lang: "en")
#set par(leading: 0.55em, spacing: 0.95em)
#set page(paper: report.paper, margin: (x: 18mm, top: 18mm, bottom: 21mm))
#show heading: set text(fill: brand, weight: 600)
#show heading.where(level: 1): set text(size: 21pt)
#show heading.where(level: 1): set block(above: 8pt, below: 13pt)
#show heading.where(level: 2): set text(size: 13pt)
#show heading.where(level: 2): set block(above: 18pt, below: 10pt)

#let small(body) = text(size: 8.5pt, fill: muted, body)
#let bold(body, ..style) = text(weight: 600, ..style, body)
#let kicker(body, ..style) = bold(upper(body), size: 8.5pt, tracking: 0.08em, fill: accent, ..style)
#let caption(item) = bold(size: 9.5pt)[#text(fill: accent, item.label)#h(0.5em)#item.title]
// Lets a very long word break, where it would run into its neighbour.
#show regex("[^\s\u{200b}]{28,}"): word => {
  let is-hash = word.text.contains(regex("^[0-9a-f]{64}$"))
  if is-hash { word } else { word.text.clusters().chunks(12).map(array.join).join("\u{200b}") }
}
#show regex("\d{4}–\d{4}"): box

#let show-table(item) = {
  let spread(values, first, second) = item.columns.zip(values).map(((column, value)) => {
    if column.kind == "estimate" { (first(column, value), second(value)) } else { (first(column, value),) }
  }).join()
  let side(column) = if column.kind == "label" { left } else { right }
  let sides = spread(item.columns, (column, _) => side(column), _ => left)
  let header = spread(item.columns, (column, _) => bold(fill: brand, column.heading), _ => text(fill: muted, item.interval))
  let widths = spread(item.columns, (column, _) => if column.kind == "label" { 1fr } else { auto }, _ => auto)
  let cells(row, total) = spread(
    row,
    (column, cell) => {
      text(weight: if total { 600 } else { 400 }, cell.text)
      if cell.at("mark", default: "") != "" { box(width: 0pt, place(left + bottom, dx: 0.5pt, dy: -2pt, text(size: 0.75em, cell.mark))) }
      if cell.at("room", default: "") != "" { hide(cell.room) }
    },
    cell => box(text(fill: muted, cell.at("interval", default: ""))),
  )
  // An empty last column ties the note to the last row, so that it is never left alone on a page.
  let spacer(rows) = table.cell(rowspan: rows, breakable: false, inset: 0pt, stroke: none)[]
  block(breakable: item.rows.len() > 10, above: 15pt, below: 15pt, width: if item.columns.len() > 2 { 100% } else { 72% }, {
    block(sticky: true, below: 4pt)[#caption(item) \ #small(item.unit)]
    set text(size: 8.8pt)
    set par(leading: 0.4em)
    table(
      columns: (..widths, 0pt),
      align: (x, y) => sides.at(x, default: left) + if y == 0 { bottom } else { top },
      inset: (x, y) => (y: 3.7pt, right: 4pt, left: if x == 0 or sides.at(x, default: left) == left { 4pt } else if sides.len() < 7 { 26pt } else { 9pt }),
      stroke: (x, y) => (bottom: if y == 0 { 0.8pt + brand } else { rule }, top: if y == 1 { 0.8pt + brand }),
      fill: (x, y) => if y > 0 and y <= item.totals { pale },
      table.header(..header, spacer(1)),
      ..item.rows.enumerate().map(((i, row)) => {
        cells(row, i < item.totals).map(table.cell.with(breakable: false))
        (spacer(if item.note != "" and i == item.rows.len() - 1 { 2 } else { 1 }),)
      }).flatten(),
      ..if item.note != "" {
        (table.cell(colspan: sides.len(), stroke: (top: rule, bottom: none), inset: (top: 6pt, rest: 0pt), small(item.note)),)
      },
    )
  })
}

#let show-figures(item) = block(breakable: false, above: 15pt, below: 15pt, {
  set par(leading: 0.4em)
  grid(
    columns: item.figures.map(_ => 1fr), column-gutter: 16pt, row-gutter: 6pt,
    ..item.figures.map(caption),
    ..item.figures.map(figure => image(figure.drawing, width: 100%, alt: figure.alt)),
    ..item.figures.map(figure => small(figure.note)),
  )
})

#let blocks = (
  paragraph: item => par(item.text),
  heading: item => heading(level: 2, numbering: none, outlined: false, bookmarked: true, item.text),
  findings: item => list(marker: text(fill: accent, sym.bullet), spacing: 0.9em, ..item.entries.map(finding => {
    if finding.subject != "" { bold(finding.subject + ". ") }
    finding.text
  })),
  headlines: item => block(below: 13pt, grid(
    columns: item.entries.map(_ => 1fr), column-gutter: 7pt, fill: pale, inset: 9pt,
    ..item.entries.map(((number, meaning)) => [#bold(size: 18pt, fill: brand, number) \ #small(meaning)]),
  )),
  facts: item => table(
    columns: (36mm, 1fr), stroke: (x, y) => (top: rule), inset: (left: 0pt, right: 8pt, y: 6pt),
    ..item.entries.map(((term, meaning)) => (bold(term), meaning).map(table.cell.with(breakable: meaning.len() > 1500))).flatten(),
  ),
  table: show-table,
  figures: show-figures,
)

#page(margin: 0pt, {
  block(width: 100%, height: 66%, fill: brand, inset: (x: 22mm, bottom: 22mm), below: 0pt, align(bottom, {
    kicker(report.edition, size: 13pt, fill: rgb("#a9d8f5"))
    if report.provisional != "" {
      h(12pt)
      box(fill: rgb("#f5c451"), outset: (y: 5pt), inset: (x: 7pt), kicker("Provisional", size: 13pt, fill: brand))
    }
    set text(size: if report.title.len() > 120 { 22pt } else { 34pt })
    par(leading: 0.45em, spacing: 22pt, bold(fill: white, report.title))
  }))
  block(width: 100%, height: 5pt, fill: rgb("#56b4e9"), above: 0pt)
  place(bottom, pad(22mm, grid(
    columns: 2, align: horizon,
    if report.logo != none { pad(right: 6mm, box(height: 20mm, context {
      let logo = image(report.logo, height: 20mm, alt: "Logo")
      if measure(logo).width > 70mm { image(report.logo, width: 70mm, alt: "Logo") } else { logo }
    })) },
    bold(size: 16pt, fill: brand, report.organisation),
  )))
})

#set page(footer: context small(grid(
  columns: (1fr, 30pt), align: (left, right), stroke: (top: rule), inset: (top: 6pt),
  [#report.title · #report.edition#if report.provisional != "" [ · Provisional]],
  bold(counter(page).display()),
)))

#if report.provisional != "" {
  block(width: 100%, fill: rgb("#fdf4dc"), inset: 10pt, below: 20pt)[#bold[Provisional.] #report.provisional]
}
#if report.introduction.len() > 0 {
  heading(outlined: false)[Introduction]
  for paragraph in report.introduction { block(width: 85%, text(size: 11.5pt, paragraph)) }
  v(26pt)
}
#show outline.entry: set block(above: if report.sections.len() > 30 { 5.5pt } else { 9pt })
#show outline.entry: set text(size: if report.sections.len() > 30 { 10pt } else { 11pt })
#set outline.entry(fill: repeat(gap: 3pt, text(fill: muted)[.]))
#outline(title: "Contents", depth: 1)

#set heading(numbering: number => text(fill: rgb("#74838f"), weight: 400, str(number)))
#for section in report.sections {
  // A section shares a page with the one before, if a quarter of it is left.
  if section.number == 1 { pagebreak(weak: true) } else {
    block(height: 62mm, breakable: false, above: 30pt, below: 0pt)
    v(-62mm)
  }
  block(sticky: true, above: 0pt, below: 0pt, kicker(section.part))
  heading(section.title)
  for item in section.blocks { blocks.at(item.kind)(item) }
}
