// QuickFIX C++ as a peer, steered by the lines that ../peer.ts describes.
// Usage: quickfix FIX44.xml <store folder> [port to connect to], or quickfix <an initiator's settings file>
#include <quickfix/fix44/ExecutionReport.h>
#include <quickfix/fix44/NewOrderSingle.h>
#include <sstream>
#include "quickfix-session.h"

using Party = FIX44::NewOrderSingle::NoPartyIDs;
namespace Tag = FIX::FIELD;

Party partyOf(const std::string& word) {
  std::istringstream parts(word);
  std::string id, role;
  std::getline(std::getline(parts, id, '/'), role, '/');
  Party party;
  party.setField(Tag::PartyID, id);
  party.setField(Tag::PartyRole, role);
  for (std::string subId; std::getline(parts, subId, '/');) {
    Party::NoPartySubIDs entry;
    entry.set(FIX::PartySubID(subId));
    entry.set(FIX::PartySubIDType(1));
    party.addGroup(entry);
  }
  return party;
}

FIX::Message messageOf(std::istream& words) {
  std::string type, id;
  words >> type >> id;
  FIX::Message message = FIX44::NewOrderSingle({id}, {'1'}, FIX::TransactTime(), {'1'});
  if (type == "8") message = FIX44::ExecutionReport({"V-" + id}, {"E-" + id}, {'0'}, {'0'}, {'1'}, {100}, {0}, {0});
  message.setField(FIX::ClOrdID(id));
  message.setField(FIX::Symbol("ACME"));
  message.setField(FIX::OrderQty(100));
  for (std::string word; words >> word;) message.addGroup(partyOf(word));
  return message;
}

std::string describe(const FIX::Message& message) {
  const FIX::Header& header = message.getHeader();
  std::string line = header.getField(Tag::MsgType) + " " + message.getField(Tag::ClOrdID);
  for (size_t i = 1; i <= message.groupCount(Tag::NoPartyIDs); i++) {
    const FIX::FieldMap& party = message.getGroupRef(i, Tag::NoPartyIDs);
    line += " " + party.getField(Tag::PartyID) + "/" + party.getField(Tag::PartyRole);
    for (size_t j = 1; j <= party.groupCount(Tag::NoPartySubIDs); j++)
      line += "/" + party.getGroupRef(j, Tag::NoPartySubIDs).getField(Tag::PartySubID);
  }
  bool isResent = header.isSetField(Tag::PossDupFlag) && header.getField(Tag::PossDupFlag) == "Y";
  return isResent ? line + " (resent)" : line;
}

struct Peer : FIX::NullApplication {
  FIX::SessionID id;
  void onCreate(const FIX::SessionID& created) override { id = created; }
  void onLogon(const FIX::SessionID&) override { say("logon"); }
  void onLogout(const FIX::SessionID&) override { say("disconnected"); }
  void fromApp(const FIX::Message& message, const FIX::SessionID&) noexcept override {
    say("received " + describe(message));
  }
};

int main(int argc, char** argv) {
  Peer peer;
  if (argc == 2) {
    FIX::SessionSettings settings(argv[1]);
    (new FIX::ThreadedSocketInitiator(peer, *new FIX::FileStoreFactory(settings), settings))->start();
  } else if (argc > 3) startInitiator(peer, argv[1], argv[2], std::stoi(argv[3]));
  else startAcceptor(peer, argv[1], argv[2]);
  FIX::Session* session = FIX::Session::lookupSession(peer.id);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string command;
    words >> command;
    if (command == "logout") session->logout();
    if (command == "send") {
      FIX::Message message = messageOf(words);
      session->send(message);
    }
  }
  // The session's threads still run, so nothing may be destroyed.
  std::_Exit(0);
}
