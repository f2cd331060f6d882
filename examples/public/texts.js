// The example's own words. The field errors come from the server's locales.
const en = {
  title: 'Save a product',
  hint: 'The server does all the checking. The SKU MUG-1 is taken, FAIL-500 breaks the store, and no product has the ID 12.',
  name: 'Name',
  sku: 'SKU',
  price: 'Price',
  stock: 'Stock',
  id: 'ID of a product to replace (optional)',
  save: 'Save',
  order: 'Order five mugs',
  taken: 'This SKU is already taken.',
  correct: 'Please correct the marked fields.',
  unknownId: 'No product has this ID. Clear it to add a new product.',
  offline: 'The server could not be reached. Check your connection and try again.',
  ourFault: 'Something went wrong on our side. Trace ID:',
  ordered: 'Ordered.',
  saved: ({ name, id }) => `Saved “${name}” as product ${id}.`,
  soldOut: ({ available }) => `Only ${available} left.`
}

const de = {
  title: 'Produkt speichern',
  hint: 'Der Server prüft alles. Die Artikelnummer MUG-1 ist vergeben, FAIL-500 legt den Speicher lahm, und kein Produkt hat die ID 12.',
  name: 'Name',
  sku: 'Artikelnummer',
  price: 'Preis',
  stock: 'Bestand',
  id: 'ID des zu ersetzenden Produkts (optional)',
  save: 'Speichern',
  order: 'Fünf Becher bestellen',
  taken: 'Diese Artikelnummer ist bereits vergeben.',
  correct: 'Bitte korrigieren Sie die markierten Felder.',
  unknownId: 'Kein Produkt hat diese ID. Leeren Sie das Feld, um ein neues anzulegen.',
  offline: 'Der Server ist nicht erreichbar. Bitte prüfen Sie Ihre Verbindung.',
  ourFault: 'Bei uns ist etwas schiefgelaufen. Kennung:',
  ordered: 'Bestellt.',
  saved: ({ name, id }) => `„${name}“ wurde als Produkt ${id} gespeichert.`,
  soldOut: ({ available }) => `Nur noch ${available} vorrätig.`
}

const ja = {
  title: '商品の登録',
  hint: '入力内容はすべてサーバーで確認します。商品コード MUG-1 は使用済み、FAIL-500 は保存に失敗し、ID 12 の商品は存在しません。',
  name: '商品名',
  sku: '商品コード',
  price: '価格',
  stock: '在庫数',
  id: '置き換える商品のID（任意）',
  save: '保存',
  order: 'マグカップを5個注文',
  taken: 'この商品コードはすでに使われています。',
  correct: '印の付いた項目を修正してください。',
  unknownId: 'このIDの商品はありません。新規登録の場合は空欄にしてください。',
  offline: 'サーバーに接続できません。接続を確認してください。',
  ourFault: 'サーバーで問題が発生しました。お問い合わせ番号：',
  ordered: '注文しました。',
  saved: ({ name, id }) => `「${name}」を商品${id}として保存しました。`,
  soldOut: ({ available }) => `在庫は残り${available}点です。`
}

/** @param {string | undefined} language */
export const textsFor = (language) => (language?.startsWith('de') ? de : language?.startsWith('ja') ? ja : en)
