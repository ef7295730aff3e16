import { chatGptChat } from "./support";

// Small exports in the shapes that the apps write.

export const words = (...parts) => ({ content: { content_type: "text", parts } });
const asks = (recipient, text) => ({
  author: { role: "assistant" },
  recipient,
  content: { content_type: "code", text },
});
const tool = (name, text, metadata = {}) => ({
  author: { role: "tool", name },
  ...words(text),
  metadata,
});
const says = (text, metadata = {}) => ({
  author: { role: "assistant" },
  ...words(text),
  end_turn: true,
  metadata,
});
const user = (text, fields = {}) => ({ author: { role: "user" }, ...words(text), ...fields });

const CITE = "\ue200cite\ue202turn0search1\ue201";
export const TIDES = { url: "https://tides.test/today", title: "Tides" };
const canvas = { canvas: { textdoc_id: "t1" } };
const update = (pattern, replacement) =>
  asks("canmore.update_textdoc", JSON.stringify({ updates: [{ pattern, replacement }] }));

export const CHATGPT = [
  chatGptChat("search", [
    user("When is high tide?"),
    tool("a8km123", "I should look.", { finished_text: "Thought for 4 seconds" }),
    asks("web", 'search("high tide")'),
    tool("web", "", { is_visually_hidden_from_conversation: true }),
    says(
      `At noon, says \ue200entity\ue202["people","the harbour master"]\ue201. ${CITE}\ue200map\ue202x\ue201`,
      {
        search_result_groups: [{ entries: [TIDES] }],
        content_references: [{ matched_text: CITE, type: "grouped_webpages", items: [TIDES] }],
      },
    ),
    user("Write to the crew"),
    says(':::writing{variant="email" subject="Noon"}\nBe early.\n:::'),
  ]),
  chatGptChat(
    "canvas",
    [
      user("A script"),
      asks(
        "canmore.create_textdoc",
        JSON.stringify({ name: "depth", type: "code/python", content: "a = 1\nb = 2" }),
      ),
      tool("canmore.create_textdoc", "Successfully created", canvas),
      says("Done."),
      user("Deeper"),
      update("a = (\\d)\\nb", "a = \\10\nb"),
      tool("canmore.update_textdoc", "Successfully updated", canvas),
      user("Start over", { parent: "n3" }),
      update(".*", "pass"),
      tool("canmore.update_textdoc", "Successfully updated", canvas),
    ],
    { current_node: "n6" },
  ),
  chatGptChat("chart", [
    user("Plot it"),
    asks("python", "plt.show()"),
    tool("python", "<<ImageDisplayed>>", {
      aggregate_result: {
        messages: [{ message_type: "image", image_url: "file-service://file-C1" }],
      },
    }),
    says("[The numbers](sandbox:/mnt/data/tides.csv)"),
    user("Research it"),
    asks("api_tool.call_tool", "{}"),
    tool("api_tool.call_tool", "{}", {
      chatgpt_sdk: {
        widget_state: JSON.stringify({ report_message: words("# Tides\n\nThey turn.") }),
      },
    }),
    user("Keep that"),
    asks("bio", "Likes tides"),
    tool("bio", "", { is_visually_hidden_from_conversation: true }),
  ]),
];

const at = (minute) => `2024-05-01T10:0${minute}:00Z`;
const turn = (uuid, sender, minute, text) => ({ uuid, sender, created_at: at(minute), text });
const artifact = (html) =>
  `<antThinking>A page fits.</antThinking>Here:\n\n<antArtifact identifier="page" type="text/html" title="Tide &amp; time">\n${html}\n</antArtifact>\n\nEnjoy.`;

/** Early exports have no parents, and this one lists its second prompt first. */
export const CLAUDE = [
  {
    uuid: "early",
    name: "Tide page",
    chat_messages: [
      turn("u2", "human", 2, "In bold"),
      turn("u1", "human", 1, "A page"),
      turn("a1", "assistant", 1, artifact("<p>Noon</p>")),
      turn("a2", "assistant", 2, artifact("<b>Noon</b>")),
    ],
  },
];
