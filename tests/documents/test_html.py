import pytest

from intake.documents.html import html_to_text

LIST = "Actuation: Mechanical • {} • Hydraulic • Spring Applied"


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<table><tr><td><p>RPM</p><td><p>&nbsp;600</p><tr><td>Fluid<td>&nbsp;</table>", "RPM\t600\nFluid"),
        ("<table><tr><td>A<td><td>3<tr><td colspan=2>B<td>4</table>", "A\t\t3\nB\t\t4"),
        (
            "<table><tr><td rowspan=2>A<td>1<td rowspan=3>2<td>3<tr><td>4<td>5<tr><td>B<td>6<td>7<tr><td>C<td>8<td>9",
            "A\t1\t2\t3\n\t4\t\t5\nB\t6\t\t7\nC\t8\t9",
        ),
        ("<table><tr><td rowspan=2><img><td>Name<tr><td>Phone</table>", "\tName\nPhone"),
        ("<table><tr><td rowspan=5>A<td>1</table><table><tr><td>B<td>2</table>", "A\t1\nB\t2"),
        ("<table><tr><td>Web width,<br>in.<td>36</table>", "Web width, in.\t36"),
        ("<table><tr><td>Weight<br>RPM<td>250<br>600</table>", "Weight\t250\nRPM\t600"),
        ("<table><tr><td>Logo<td><table><tr><td>RPM<td>600</table></table>", "Logo\nRPM\t600"),
        ("<table><tr><td><p>RPM: 600<p>Weight: 250</table>", "RPM: 600\nWeight: 250"),
        ("Yes<blockquote>One<blockquote>Two</blockquote></blockquote>", "Yes\n> One\n> > Two"),
        ("<ul><li>One<li><p>Two</p></ul>", "• One\n• Two"),
        ("12 lb-ft<sup>2</sup>, 10<sup>6</sup> stops, 70<sup>o</sup>F", "12 lb-ft², 10⁶ stops, 70°F"),
        ("<table><tr><td>RPM<td style='vertical-align:super'>600</table>", "RPM\t600"),
        ("6<sup>5</sup>/<sub>16</sub> in", "6 5/16 in"),
        ("RPM <input value=600><input type=hidden value=1>", "RPM 600"),
        ("<input type=radio>Air <input type=checkbox checked>Oil", "[ ] Air [x] Oil"),
        ("<select><option>Air<option selected>Oil</select>", "Oil"),
        ("<font face=Wingdings>þ</font> Air", "☒ Air"),
        ("<s>1</s><del>2</del><span style='text-decoration: line-through'>3</span>4", "4"),
        ("<style>p{}</style><script>1</script><p hidden>2<div style='display: none'>3</div>4", "4"),
        ("<pre>RPM\t600\nWeight  250</pre>", "RPM\t600\nWeight  250"),
        ("2<b>5</b>0\n  lb", "250 lb"),
        ("", ""),
    ],
)
def test_html_reads_as_it_looks(html, text):
    assert html_to_text(html) == text


@pytest.mark.parametrize(
    "html",
    [
        LIST.format("<b>Pneumatic</b>"),
        LIST.format("<span style='background:yellow'>Pneumatic</span>"),
        "<b>" + LIST.format("<u>Pneumatic</u>") + "</b>",
    ],
)
def test_the_one_option_that_stands_out_is_the_choice(html):
    assert html_to_text(html) == "Actuation: [x] Pneumatic"


@pytest.mark.parametrize(
    "html", [f"<b>{LIST.format('Pneumatic')}</b>", LIST.format("<b>Pneumatic</b>").replace("Hyd", "<b>Hyd", 1)]
)
def test_no_option_is_chosen_when_several_stand_out(html):
    assert html_to_text(html) == LIST.format("Pneumatic")


@pytest.mark.parametrize("tag", ["<div>", "<blockquote>", "<table><tr><td>", "<b>", "<li><dd>"])
def test_text_is_found_under_any_depth_of_tags(tag):
    assert html_to_text(tag * 5000 + "RPM 600").endswith("RPM 600")
