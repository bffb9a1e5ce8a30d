package cocheck_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/cocheck/cocheck"
)

func ExampleModel_Monitor() {
	auction, err := cocheck.Load("examples/auction.yaml")
	if err != nil {
		log.Fatal(err)
	}
	acts := strings.NewReader("time,agent,action\n3,seller,upload_valid_information\n")
	judgement, err := auction.Monitor(context.Background(), cocheck.Log{Reader: acts})
	if err != nil {
		log.Fatal(err)
	}
	now := judgement.Cases[0]
	fmt.Println(now.Status, now.Violated, "since day", now.Violations[0].Since)
	// Output: breached [Valid_Information] since day 2
}
