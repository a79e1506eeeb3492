<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>Major Version</key><integer>1</integer>
  <key>Tracks</key>
  <dict>
    <key>1</key>
    <dict>
      <key>Name</key><string>Air &amp; Gigue</string>
      <key>Artist</key><string>Bach</string>
      <key>Album</key><string>Suites</string>
      <key>Total Time</key><integer>270000</integer>
      <key>Track Number</key><integer>2</integer>
      <key>Date Added</key><date>2002-07-17T03:55:14Z</date>
      <key>Play Count</key><integer>5</integer>
      <key>Play Date UTC</key><date>2011-05-01T17:35:03Z</date>
    </dict>
    <key>2</key>
    <dict>
      <key>Name</key><string>Unplayed</string>
      <key>Podcast</key><true/>
    </dict>
  </dict>
</dict>
</plist>
